import type { Database } from "../../lake/duckdb/database.js";
import type { Table } from "../../schemas/declare/table.js";
import { createScreened, enter, type Input, newCatalog, type Surroundings } from "./inputs.js";
import { inScope, type Scope } from "./plan.js";

/**
 * Where small tables are built that are known to read only their inputs. Those of one scope share an in-memory
 * database, and leave their rows in it under their own names, so that their dependents open no file. On few rows,
 * opening files and defining views costs more than a table's own SQL.
 */
export class SharedCatalogs {
  private readonly byScope = new Map<string, SharedCatalog>();

  constructor(
    private readonly db: Database,
    private readonly variables: Surroundings["variables"],
  ) {}

  for(table: Table, scope: Scope): SharedCatalog {
    const key = `${inScope(scope)} ${scope === "all" ? "" : table.columns[scope.column]?.type}`;
    const catalog = this.byScope.get(key) ?? new SharedCatalog(this.db, this.variables);
    this.byScope.set(key, catalog);
    return catalog;
  }

  async close(): Promise<void> {
    for (const catalog of this.byScope.values()) await catalog.close();
  }
}

export class SharedCatalog {
  /** The tables that were built here, with their numbers of rows. */
  readonly held = new Map<string, number>();
  private readonly catalog = newCatalog();
  private readonly statementsRun = new Set<string>();
  private readonly idle: Database[] = [];
  private defined: Promise<void> | undefined;

  constructor(
    private readonly db: Database,
    private readonly variables: Surroundings["variables"],
  ) {}

  /**
   * As `withInputs`, given the inputs that are not held. `work` makes the table `name`, which is held unless `work`
   * gives `undefined`.
   */
  async build<T extends { readonly rows: number }>(
    table: Table,
    inputs: readonly Input[],
    work: (db: Database, name: string) => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const db = this.idle.pop() ?? (await this.connect());
    try {
      const views = inputs.map(({ shape, rows, narrow }) => `create view ${shape.name} as ${narrow(rows)}`);
      await this.define(db, [...views, ...(table.macros ?? [])]);
      if (table.screen) await db.run(createScreened(table, table.screen, inputs));
      const name = `${this.catalog.name}.${table.name}`;
      const result = await work(db, name);
      if (result) this.held.set(table.name, result.rows);
      else await db.run(`drop table ${name}`);
      return result;
    } finally {
      this.idle.push(db);
    }
  }

  async close(): Promise<void> {
    for (const db of this.idle) db.close();
    if (this.defined) await this.db.run(`detach database if exists ${this.catalog.name}`);
  }

  private async connect(): Promise<Database> {
    this.defined ??= this.db.run(this.catalog.create);
    await this.defined;
    const db = await this.db.connect();
    // Gathering rows into full chunks only costs a buffer for each filter and join, where there are so few.
    await db.run([...enter(this.catalog.name, this.variables), "set enable_caching_operators = false"].join(";"));
    return db;
  }

  /** Runs each statement once, whichever table needs it first. */
  private async define(db: Database, statements: readonly string[]): Promise<void> {
    const missing = statements.filter((statement) => !this.statementsRun.has(statement));
    for (const statement of missing) this.statementsRun.add(statement);
    if (missing.length > 0) this.defined = this.defined?.then(() => db.run(missing.join("\n;\n")));
    await this.defined;
  }
}
