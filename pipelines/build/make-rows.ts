import { nameList, readParquet } from "../../common/sql-text.js";
import { selectTyped } from "../../lake/commit/stage-rows.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import type { Database } from "../../lake/duckdb/database.js";
import { writeParquet } from "../../lake/store/staging.js";
import { isDistributed, isSqlTable, type Table, type TableShape } from "../../schemas/declare/table.js";
import { scopesByPartition } from "./by-partition.js";
import { watchingCasts } from "./casts.js";
import { type Catalog, withInputs } from "./catalog.js";
import type { BuildContext } from "./context.js";
import { readInput } from "./inputs.js";
import type { Step } from "./plan.js";
import type { Scope } from "./scope.js";

/** What a table's SQL gave, typed and in order, before any check. */
export interface Rows {
  readonly count: number;
  /** A bare `from` clause, which a `where` may follow. */
  readonly select: string;
  /** The staged file that holds them, unless they are in memory or in several files. */
  readonly path?: string;
}

export async function makeRows(
  db: Database,
  context: BuildContext,
  { table, place }: Pick<Step, "table" | "place">,
  sql: string,
  catalog: Catalog,
): Promise<Rows> {
  if (place === "shared") {
    const { name, count } = await catalog.hold(db, table, inOrder(table, sql));
    return { count, select: `from ${name}` };
  }
  const write = async (query: string): Promise<Rows> => {
    const ordered = inOrder(table, query);
    if (!isSqlTable(table)) return inFile(db, context, ordered);
    if (place === "spark") return inFile(db, context, await onSpark(context, table, ordered, catalog.scope));
    const scopes = await scopesByPartition(context, table, catalog.scope);
    if (!scopes || scopes.length === 1) return inFile(db, context, ordered);
    return inParts(context, table, ordered, scopes);
  };
  const isWatched = isSqlTable(table) && table.own && place !== "spark";
  return isWatched ? watchingCasts(db, context.log, table, write) : write(sql);
}

async function inFile(db: Database, { draft }: BuildContext, sql: string): Promise<Required<Rows>> {
  const path = draft.staging.path("parquet");
  return { count: await writeParquet(db, sql, path), select: `from ${readParquet([path])}`, path };
}

/** Runs `sql` in each scope, and leaves the rows in a file for each. */
async function inParts(context: BuildContext, table: Table, sql: string, scopes: readonly Scope[]): Promise<Rows> {
  const parts: Required<Rows>[] = [];
  for (const scope of scopes) {
    parts.push(await withInputs(context.draft, context, table, scope, (db) => inFile(db, context, sql)));
  }
  const paths = parts.map(({ path }) => path);
  return {
    count: parts.reduce((sum, { count }) => sum + count, 0),
    select: `from ${paths.length > 0 ? readParquet(paths) : `(${selectFiles("", table.columns, [])})`}`,
  };
}

function inOrder({ columns, partitionBy, key }: TableShape, sql: string): string {
  const order = [...new Set([...(partitionBy ? [partitionBy] : []), ...key])];
  const typed = selectTyped(columns, sql);
  return order.length > 0 ? `${typed} order by ${nameList(order)}` : typed;
}

/** A query for the rows that Spark made of `sql`. */
async function onSpark(context: BuildContext, table: Table, sql: string, scope: Scope): Promise<string> {
  const { spark, draft, variables } = context;
  const inputs = await Promise.all(
    [...new Set(table.inputs)].map((name) => readInput(draft, context, table, name, scope)),
  );
  // A table made from distributed tables is only worth a cluster when those have rows in the scope.
  const distributed = inputs.filter(({ shape }) => isDistributed(shape));
  const hasRows = (distributed.length > 0 ? distributed : inputs).some(({ paths }) => paths.length > 0);
  if (!spark || !hasRows) return sql;
  const output = draft.staging.path("parts");
  return spark.compute({ table, inputs, variables, sql, output, store: draft.layout.store });
}
