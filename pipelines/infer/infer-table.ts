import { messageOf, UsageError } from "../../common/errors.js";
import { didYouMean, similarNames } from "../../common/similar.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { ParsedQuery } from "../../lake/duckdb/parse-query.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import type { Columns } from "../../schemas/declare/column.js";
import { asUserTable, defineTable, type OwnSql, type Table, type TableShape } from "../../schemas/declare/table.js";
import { isQueryError } from "../build/build-errors.js";
import { withInputs } from "../build/catalog.js";
import type { QueryContext } from "../build/inputs.js";
import { SqlError } from "../define/sql-error.js";
import type { Memo } from "./memo.js";
import { storable } from "./storable.js";

export interface Inferring {
  readonly snapshot: Snapshot;
  readonly memo: Memo;
  readonly nameColumns: readonly string[];
  readonly variables: QueryContext["variables"];
}

/** Functions whose result changes from run to run. */
const UNSTEADY =
  /^(now|today|random|uuid(v[47])?|gen_random_uuid|(get_)?current_(date|(local)?time(stamp)?)|localtime(stamp)?|transaction_timestamp)$/;

type Described = (readonly [name: string, type: string])[];

/** The table with nothing left out, given the tables that it reads. */
export async function inferTable(
  inferring: Inferring,
  table: Table,
  own: OwnSql,
  parse: ParsedQuery,
  inputs: readonly TableShape[],
): Promise<Table> {
  const isRead = (column: string): boolean => inputs.some(({ columns }) => Object.hasOwn(columns, column));
  const warnings = parse.functions
    .filter(({ name }) => UNSTEADY.test(name))
    .map(
      ({ name, line }) =>
        `its SQL calls ${name}${own.file ? ` (${own.file.path}, line ${line})` : ""}, whose result changes from run to run. The table is only built when its inputs change.`,
    );
  const withItsInputs: Table = {
    ...table,
    inputs: inputs.map(({ name }) => name),
    own: { ...own, warnings, nameColumns: own.infersInputs ? inferring.nameColumns.filter(isRead) : undefined },
  };
  const complete = (described: Described): Table =>
    own.infersColumns ? withColumns(withItsInputs, described, parse, inputs) : withItsInputs;

  const { sql, macros, checks, screen, key } = table;
  const types = inputs.map(({ name, columns }) => [name, Object.entries(columns).map(([n, { type }]) => n + type)]);
  const question = [sql, macros, checks, screen, key, own.infersColumns || table.columns, types, inferring.variables];
  const described = await inferring.memo.recall(question, () =>
    withEmptyInputs(inferring, withItsInputs, inputs, async (db) => {
      const found = await describe(db, sql, inputs);
      await tryChecks(db, complete(found), inputs);
      return found;
    }),
  );
  try {
    return asUserTable(defineTable(complete(described)));
  } catch (error) {
    throw error instanceof UsageError ? new SqlError(error.message.replace(/^Table \S+ /, "")) : error;
  }
}

function withColumns(
  table: Table,
  described: Described,
  { aliases }: ParsedQuery,
  inputs: readonly TableShape[],
): Table {
  const { sql, columns } = storable(table.sql, described);
  const names = columns.map(({ name }) => name);
  const key = table.key.map((given) => {
    const name = names.find((each) => each.toLowerCase() === given.toLowerCase());
    if (name) return name;
    const hint = didYouMean(similarNames(given, names)) || `It has ${names.join(", ")}.`;
    throw new SqlError(`the key names "${given}", which is no column of the query. ${hint}`, table.own?.file?.keyLine);
  });
  // A column that is passed on unchanged keeps its description.
  const descriptionOf = (name: string): string =>
    (!aliases.includes(name.toLowerCase()) &&
      inputs.find((input) => Object.hasOwn(input.columns, name))?.columns[name]?.description) ||
    "";
  return {
    ...table,
    sql,
    key,
    columns: Object.fromEntries(columns.map(({ name, type }) => [name, { type, description: descriptionOf(name) }])),
    own: table.own && { ...table.own, resultTypes: new Map(columns.map(({ name, resultType }) => [name, resultType])) },
  };
}

/** The catalog of a real build, without a row. */
function withEmptyInputs<T>(
  { snapshot: { db, layout }, variables }: Inferring,
  table: Table,
  inputs: readonly TableShape[],
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const shapes = new Map<string, TableShape>(inputs.map((input) => [input.name, input]));
  const state = async (name: string) => ({
    id: "",
    description: "",
    columns: shapes.get(name)?.columns ?? {},
    files: [],
  });
  const lake = { db, layout, state, check: async () => {} };
  return withInputs(lake, { ledger: [], tables: shapes, variables }, table, "all", work).catch((error: unknown) => {
    throw error instanceof SqlError ? error : sqlErrorFrom(error, inputs);
  });
}

async function describe(db: Database, sql: string, inputs: readonly TableShape[]): Promise<Described> {
  const columns = await db.rows<{ column_name: string; column_type: string }>(`describe ${sql}`).catch((error) => {
    const found = sqlErrorFrom(error, inputs);
    const line = /\nLINE (\d+):/.exec(messageOf(error))?.[1];
    const quoted = /"([^"]+)"/.exec(found.message)?.[1] ?? "\n";
    const named = sql.split("\n").findIndex((text) => text.replace(/--.*/, "").includes(quoted)) + 1;
    throw new SqlError(found.message, line ? Number(line) : named);
  });
  return columns.map((each) => [each.column_name, each.column_type.replace("TIMESTAMP WITH TIME ZONE", "TIMESTAMPTZ")]);
}

async function tryChecks(db: Database, table: Table, inputs: readonly TableShape[]): Promise<void> {
  if (table.checks.length === 0) return;
  await db.run(`create view built as ${selectFiles("", table.columns, [])}`);
  for (const [at, { name, sql }] of table.checks.entries()) {
    await db.run(`describe from (\n${sql}\n)`).catch((error: unknown) => {
      throw new SqlError(
        `in the check "${name}", ${sqlErrorFrom(error, [table, ...inputs]).message}`,
        table.own?.file?.checkLines[at],
      );
    });
  }
}

function sqlErrorFrom(error: unknown, tables: readonly { columns: Columns }[]): SqlError {
  if (!isQueryError(error)) throw error;
  const [message = ""] = messageOf(error)
    .replace(/^[\w ]+ Error: /, "")
    .split(/\n+(?:LINE|\s*Candidate functions)/);
  const column = /(?:Referenced column|does not have a column named) "(.+?)"/.exec(message)?.[1];
  const names = [...new Set(tables.flatMap(({ columns }) => Object.keys(columns)))];
  const similar = similarNames(column ?? "", names);
  const candidates = [...(message.split("Candidate bindings:")[1] ?? "").matchAll(/"(.+?)"/g)].map(
    ([, name]) => `${name}`,
  );
  const hint = column && !names.includes(column) && didYouMean(similar.length > 0 ? similar : candidates.slice(0, 3));
  if (hint) return new SqlError(`there is no column "${column}". ${hint}`);
  return new SqlError(message.replace(/\s+/g, " ").replace(/(?<![.?!])$/, "."));
}
