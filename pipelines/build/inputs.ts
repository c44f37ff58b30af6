import { type LedgerEntry, onlyCurrent } from "../../bronze/landing/ledger.js";
import { literal, quoteName, type Scalar } from "../../common/sql-text.js";
import { countRows, pathOf, selectFiles } from "../../lake/delta/table-state.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { Screen, Table, TableShape } from "../../schemas/declare/table.js";
import { inScope, type Scope, sharesUnit } from "./plan.js";
import { filesInScope } from "./store-rows.js";

/** Where a table's inputs come from. */
export interface Surroundings {
  readonly lake: Pick<Snapshot, "db" | "layout" | "state" | "check">;
  readonly ledger: readonly LedgerEntry[];
  readonly shapes: ReadonlyMap<string, TableShape>;
  readonly variables: Readonly<Record<string, Scalar>>;
}

/** Up to this many rows are worth keeping in memory for the queries that follow. */
export const MOST_ROWS_HELD = 250_000;

let opened = 0;

/**
 * Runs `work` on a connection of its own, where the table's inputs, cut down to the scope, are the only tables there
 * are. An input that was not declared is thus an error, and two tables can be built at once.
 */
export async function withInputs<T>(
  surroundings: Surroundings,
  table: TableShape | Table,
  scope: Scope,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const { lake, variables } = surroundings;
  const catalog = newCatalog();
  const statements = [catalog.create, ...enter(catalog.name, variables)];
  if ("inputs" in table) {
    const inputs = await resolveInputs(surroundings, table, scope);
    for (const { shape, columns, rows, narrow } of inputs) {
      statements.push(`create view ${shape.name} as ${withNames(narrow(rows), shape, columns, table)}`);
    }
    if (table.own) statements.push("set search_path = 'main,gold,silver,bronze'");
    statements.push(...(table.macros ?? []).map((macros) => `${macros}\n`));
    if (table.screen) statements.push(createScreened(table, table.screen, inputs));
  }
  const db = await lake.db.connect();
  try {
    await db.run(statements.join(";\n"));
    return await work(db);
  } finally {
    await db.run(`use memory; detach database if exists ${catalog.name}`).finally(() => db.close());
  }
}

/** An in-memory database with the three layers, and the SQL that makes it. */
export function newCatalog(): { name: string; create: string } {
  const name = `build_${++opened}`;
  const schemas = ["bronze", "silver", "gold"].map((layer) => `create schema ${name}.${layer}`);
  return { name, create: [`attach ':memory:' as ${name}`, ...schemas].join("; ") };
}

/** Readies a connection for a table's SQL. */
export function enter(catalog: string, variables: Surroundings["variables"]): string[] {
  const settings = Object.entries(variables).map(
    ([name, value]) => `set variable ${quoteName(name)} = ${literal(value)}`,
  );
  return [`use ${catalog}`, ...settings];
}

/** A user's query compares names without case or accents, as it does at the prompt. */
function withNames(rows: string, { name }: TableShape, columns: Columns, { own }: Table): string {
  const names = own?.nameColumns?.filter((column) => columns[column]?.type === "VARCHAR").map(quoteName) ?? [];
  if (names.length === 0 || name.startsWith("bronze.")) return rows;
  return `select * replace (${names.map((column) => `${column} collate nocase.noaccent as ${column}`).join(", ")}) from (${rows})`;
}

/** The verdicts on a small source are worked out once and held, since the build, the balance and the checks all read them. */
export function createScreened({ sql, checks }: Table, screen: Screen, inputs: readonly Input[]): string {
  if (mostRows(inputs) > MOST_ROWS_HELD) return `create temp view screened as ${screen.sql}\n`;
  const needsSourceRow = [sql, ...checks.map((check) => check.sql)].some((text) => text.includes("source_row"));
  return `create or replace temp table screened as select * ${needsSourceRow ? "" : "exclude (source_row)"} from (\n${screen.sql}\n)`;
}

/** The part of one input that a build reads. */
export interface Input {
  readonly shape: TableShape;
  readonly columns: Columns;
  readonly paths: readonly string[];
  /** Of those files. */
  readonly rowCount: number;
  /** A query for every row of the files. */
  readonly rows: string;
  /** Cuts such a query down to the scope, and to Bronze's current versions. */
  readonly narrow: (rows: string) => string;
}

export function resolveInputs(
  surroundings: Surroundings,
  table: Table,
  scope: Scope,
  names = table.inputs,
): Promise<Input[]> {
  return Promise.all([...new Set(names)].map((input) => resolveInput(surroundings, table, input, scope)));
}

export function mostRows(inputs: readonly Input[]): number {
  return Math.max(0, ...inputs.map(({ rowCount }) => rowCount));
}

async function resolveInput(
  { lake, ledger, shapes }: Surroundings,
  table: Table,
  input: string,
  scope: Scope,
): Promise<Input> {
  const [state, shape] = [await lake.state(input), shapes.get(input)];
  if (!state || !shape) throw new Error(`${table.name} was built before its input ${input}`);
  const part = sharesUnit(table, state.columns) ? scope : "all";
  const [folder, files] = [lake.layout.table(input), filesInScope(shape, state.files, part)];
  await lake.check(input, files);
  return {
    shape,
    columns: state.columns,
    paths: files.map((file) => pathOf(folder, file)),
    rowCount: countRows(files),
    rows: selectFiles(folder, state.columns, files),
    narrow(rows) {
      const current = onlyCurrent(rows, input, ledger);
      return part === "all" ? current : `select * from (${current}) where ${inScope(part)}`;
    },
  };
}
