import { nameList, readParquet } from "../../common/sql-text.js";
import { selectTyped } from "../../lake/commit/stage-rows.js";
import type { Database } from "../../lake/duckdb/database.js";
import { writeParquet } from "../../lake/store/staging.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { byPartition } from "./by-partition.js";
import { watchingCasts } from "./casts.js";
import type { BuildContext } from "./context.js";
import { type Input, resolveInputs } from "./inputs.js";
import type { Scope } from "./plan.js";
import type { MadeRows } from "./store-rows.js";

/** Keeps the rows as the in-memory table `name`. */
export async function rowsInMemory(db: Database, table: TableShape, sql: string, name: string): Promise<MadeRows> {
  const { Count: count } = await db.row<{ Count: number }>(`create table ${name} as ${inOrder(table, sql)}`);
  return { count, select: `from ${name}` };
}

export async function rowsInFile(
  db: Database,
  table: TableShape | Table,
  sql: string,
  context: BuildContext,
  scope: Scope,
): Promise<MadeRows> {
  const path = context.draft.staging.path("parquet");
  const write = async (query: string): Promise<number> =>
    writeParquet(db, await computed(context, table, inOrder(table, query), scope), path);
  const isWatched = "own" in table && table.own && !(context.engine && table.distributed);
  const count = await (isWatched ? watchingCasts(db, context.log, table, write) : write(sql));
  return { count, select: `from ${readParquet([path])}`, path };
}

function inOrder({ columns, partitionBy, key }: TableShape, sql: string): string {
  const order = [...new Set([...(partitionBy ? [partitionBy] : []), ...key])];
  const typed = selectTyped(columns, sql);
  return order.length > 0 ? `${typed} order by ${nameList(order)}` : typed;
}

/** `sql` itself, or a query for the rows that were made of it in parts or by another engine. */
async function computed(context: BuildContext, table: TableShape | Table, sql: string, scope: Scope): Promise<string> {
  const { engine, draft, variables } = context;
  if (!("inputs" in table)) return sql;
  if (!engine || !table.distributed) return byPartition(context, table, sql, scope);
  const inputs = await resolveInputs({ ...context, lake: draft }, table, scope);
  if (!hasBulk(inputs)) return sql;
  return engine.compute({
    table,
    inputs,
    variables,
    sql,
    output: draft.staging.path("parts"),
    store: draft.layout.store,
  });
}

/** A table made from distributed tables is only worth a cluster when those have rows in the scope. */
function hasBulk(inputs: readonly Input[]): boolean {
  const distributed = inputs.filter(({ shape }) => "distributed" in shape && shape.distributed);
  return (distributed.length > 0 ? distributed : inputs).some(({ paths }) => paths.length > 0);
}
