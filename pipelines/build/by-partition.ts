import { readParquet } from "../../common/sql-text.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import { writeParquet } from "../../lake/store/staging.js";
import { isDistributed, type Table } from "../../schemas/declare/table.js";
import { withInputs } from "./catalog.js";
import type { BuildContext } from "./context.js";
import { filesInScope, type Scope } from "./scope.js";

/**
 * Runs `sql` for one partition at a time, so that memory does not grow with the scope, and gives a query for all the rows.
 * That takes a table which is stored as it is rebuilt, and is empty without a distributed input stored the same way.
 */
export async function byPartition(context: BuildContext, table: Table, sql: string, scope: Scope): Promise<string> {
  const { draft, tables } = context;
  const column = table.rebuildBy;
  const input = table.emptyWithout?.map((name) => tables.get(name)).find((shape) => shape?.partitionBy === column);
  if (!column || column !== table.partitionBy || !input || !isDistributed(input)) return sql;
  const files = filesInScope(input, (await draft.state(input.name))?.files ?? [], scope);
  const partitions = new Set(files.map(({ partition }) => partition));
  if (partitions.size === 0) return selectFiles("", table.columns, []);
  if (partitions.size === 1) return sql;
  const paths: string[] = [];
  for (const partition of partitions) {
    const path = draft.staging.path("parquet");
    const part = { column, values: new Set([JSON.parse(partition)]) };
    await withInputs(draft, context, table, part, (db) => writeParquet(db, sql, path));
    paths.push(path);
  }
  return `from ${readParquet(paths)}`;
}
