import { literal, quoteName } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { isSqlTable, type Screen, type Table, type TableShape } from "../../schemas/declare/table.js";
import { type Input, type LakeFiles, type QueryContext, readInput } from "./inputs.js";
import { inScope, type Scope } from "./scope.js";

let opened = 0;

/**
 * An in-memory database where SQL finds its inputs by name, cut down to one scope.
 *
 * Small built-in tables share one for each scope and leave their rows in it, since on few rows opening files and
 * defining views costs more than a table's own SQL. Any other table has one to itself, and so sees only its inputs.
 */
export class Catalog {
  private readonly name = `build_${++opened}`;
  /** Tables by name, and files of macros by their text. */
  private readonly defined = new Map<string, Promise<void>>();
  private readonly idle: Database[] = [];

  constructor(
    private readonly lake: LakeFiles,
    private readonly context: QueryContext,
    readonly scope: Scope,
    readonly isShared = false,
  ) {}

  /** Lends `work` a connection on which the table's SQL and checks can run. */
  async use<T>(table: TableShape, work: (db: Database) => Promise<T>): Promise<T> {
    const db = this.idle.pop() ?? (await this.connect());
    try {
      if (isSqlTable(table)) await this.prepare(db, table);
      return await work(db);
    } finally {
      this.idle.push(db);
    }
  }

  /** Keeps the rows of `sql` as the table, for its dependents to read. */
  async hold(db: Database, table: TableShape, sql: string): Promise<{ name: string; count: number }> {
    const name = this.pathOf(table);
    const { Count: count } = await db.row<{ Count: number }>(`create table ${name} as ${sql}`);
    this.defined.set(table.name, Promise.resolve());
    return { name, count };
  }

  /** Later readers get the table from the lake. */
  async release(table: TableShape): Promise<void> {
    if (this.defined.delete(table.name)) await this.lake.db.run(`drop table ${this.pathOf(table)}`);
  }

  async close(): Promise<void> {
    for (const db of this.idle.splice(0)) db.close();
    await this.lake.db.run(`detach database if exists ${this.name}`);
  }

  private pathOf({ name, declaredName = name }: TableShape): string {
    return `${this.name}.${declaredName}`;
  }

  private async connect(): Promise<Database> {
    const db = await this.lake.db.connect(this.context.signal);
    const schemas = ["bronze", "silver", "gold"].map((layer) => `create schema ${this.name}.${layer}`);
    const variables = Object.entries(this.context.variables).map(
      ([name, value]) => `set variable ${quoteName(name)} = ${literal(value)}`,
    );
    // Gathering rows into full chunks only costs a buffer for each filter and join, where there are so few.
    const settings = this.isShared ? ["set enable_caching_operators = false"] : [];
    try {
      await this.define(db, [this.name], async () => [`attach ':memory:' as ${this.name}`, ...schemas].join(";"));
      await db.run([`use ${this.name}`, ...variables, ...settings].join(";"));
      return db;
    } catch (error) {
      db.close();
      throw error;
    }
  }

  private async prepare(db: Database, table: Table): Promise<void> {
    await this.define(db, table.inputs, async (name) =>
      createView(await readInput(this.lake, this.context, table, name, this.scope), table),
    );
    if (table.own) await db.run("set search_path = 'main,gold,silver,bronze'");
    await this.define(db, table.macros ?? [], async (macros) => macros);
    if (table.screen) await db.run(createScreened(table, table.screen, this.isShared));
  }

  /** Runs the SQL for each key once, whichever table needs it first. */
  private async define(db: Database, keys: readonly string[], sqlOf: (key: string) => Promise<string>): Promise<void> {
    const missing = [...new Set(keys)].filter((key) => !this.defined.has(key));
    const earlier = Promise.all(keys.map((key) => this.defined.get(key)));
    const defining = Promise.all([Promise.all(missing.map(sqlOf)), earlier]).then(async ([statements]) => {
      if (statements.length > 0) await db.run(statements.join("\n;\n"));
    });
    for (const key of missing) this.defined.set(key, defining);
    await defining;
  }
}

/** Runs `work` in a catalog that holds only the table's inputs. */
export async function withInputs<T>(
  lake: LakeFiles,
  context: QueryContext,
  table: TableShape,
  scope: Scope,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const catalog = new Catalog(lake, context, scope);
  return catalog.use(table, work).finally(() => catalog.close());
}

/** Tables share a catalog only if it cuts every input down in the same way for them. */
export function sharingKey(table: TableShape, scope: Scope): string {
  return scope === "all" ? scope : `${table.columns[scope.column]?.type} ${inScope(scope)}`;
}

/** A user's query compares names without case or accents, as it does at the prompt. */
function createView({ shape, name, columns, rows, narrow }: Input, { own }: Table): string {
  const names = shape.kind === "bronze" ? [] : (own?.nameColumns ?? []);
  const collated = names
    .filter((column) => columns[column]?.type === "VARCHAR")
    .map((column) => `${quoteName(column)} collate nocase.noaccent as ${quoteName(column)}`);
  const select =
    collated.length > 0 ? `select * replace (${collated.join(", ")}) from (${narrow(rows)})` : narrow(rows);
  return `create view ${name} as ${select}`;
}

/** The table's SQL, the count of its source rows and its checks all read `screened`, so a small one is worked out once. */
function createScreened({ sql, checks }: Table, screen: Screen, isSmall: boolean): string {
  if (!isSmall) return `create temp view screened as ${screen.sql}\n`;
  const needsSourceRow = [sql, ...checks.map((check) => check.sql)].some((text) => text.includes("source_row"));
  return `create or replace temp table screened as select * ${needsSourceRow ? "" : "exclude (source_row)"} from (\n${screen.sql}\n)`;
}
