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

  /** As `withInputs`. `work` makes the table, which is dropped again if it gives `undefined`. */
  build<T>(table: Table, scope: Scope, inputs: readonly Input[], work: (db: Database) => Promise<T>): Promise<T> {
    const key = `${inScope(scope)} ${scope === "all" ? "" : table.columns[scope.column]?.type}`;
    const catalog = this.byScope.get(key) ?? new SharedCatalog(this.db, this.variables);
    this.byScope.set(key, catalog);
    return catalog.build(table, inputs, work);
  }

  async close(): Promise<void> {
    for (const catalog of this.byScope.values()) await catalog.close();
  }
}

class SharedCatalog {
  private readonly catalog = newCatalog();
  /** The statements that have run, and the names of the tables that were built here. */
  private readonly present = new Set<string>();
  private readonly idle: Database[] = [];
  private defined: Promise<void>;

  constructor(
    private readonly db: Database,
    private readonly variables: Surroundings["variables"],
  ) {
    this.defined = db.run(this.catalog.create);
  }

  async build<T>(table: Table, inputs: readonly Input[], work: (db: Database) => Promise<T>): Promise<T> {
    const db = this.idle.pop() ?? (await this.connect());
    try {
      await this.define(db, [
        ...inputs
          .filter(({ shape }) => !this.present.has(shape.name))
          .map(({ shape, rows, narrow }) => `create view ${shape.name} as ${narrow(rows)}`),
        ...(table.macros ?? []),
      ]);
      if (table.screen) await db.run(createScreened(table, table.screen, inputs));
      const result = await work(db);
      if (result === undefined) await db.run(`drop table ${table.name}`);
      else this.present.add(table.name);
      return result;
    } finally {
      // Screened rows go with their connection.
      if (table.screen) db.close();
      else this.idle.push(db);
    }
  }

  async close(): Promise<void> {
    for (const db of this.idle) db.close();
    await this.db.run(`detach database if exists ${this.catalog.name}`);
  }

  private async connect(): Promise<Database> {
    await this.defined;
    const db = await this.db.connect();
    // Gathering rows into full chunks only costs a buffer for each filter and join, where there are so few.
    await db.run([...enter(this.catalog.name, this.variables), "set enable_caching_operators = false"].join(";"));
    return db;
  }

  /** Runs each statement once, whichever table needs it first. */
  private define(db: Database, statements: readonly string[]): Promise<void> {
    const missing = statements.filter((statement) => !this.present.has(statement));
    for (const statement of missing) this.present.add(statement);
    if (missing.length > 0) this.defined = this.defined.then(() => db.run(missing.join("\n;\n")));
    return this.defined;
  }
}
