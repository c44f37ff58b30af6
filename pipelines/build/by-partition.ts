import { readParquet } from "../../common/sql-text.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import { writeParquet } from "../../lake/store/staging.js";
import type { Table } from "../../schemas/declare/table.js";
import type { BuildContext } from "./context.js";
import { withInputs } from "./inputs.js";
import type { Scope } from "./plan.js";
import { filesInScope } from "./store-rows.js";

/**
 * Runs `sql` for one partition at a time, so that memory does not grow with the scope, and gives a query for all the rows.
 * That takes a table which is stored as it is rebuilt, and is empty without a distributed input stored the same way.
 */
export async function byPartition(context: BuildContext, table: Table, sql: string, scope: Scope): Promise<string> {
  const { draft, shapes } = context;
  const column = table.rebuildBy;
  const input = table.emptyWithout?.map((name) => shapes.get(name)).find((shape) => shape?.partitionBy === column);
  if (!column || column !== table.partitionBy || !input || !("distributed" in input && input.distributed)) return sql;
  const files = filesInScope(input, (await draft.state(input.name))?.files ?? [], scope);
  const partitions = new Set(files.map(({ partition }) => partition));
  if (partitions.size === 0) return selectFiles("", table.columns, []);
  if (partitions.size === 1) return sql;
  const paths: string[] = [];
  for (const partition of partitions) {
    const path = draft.staging.path("parquet");
    const part = { column, values: new Set([JSON.parse(partition)]) };
    await withInputs({ ...context, lake: draft }, table, part, (db) => writeParquet(db, sql, path));
    paths.push(path);
  }
  return `from ${readParquet(paths)}`;
}
