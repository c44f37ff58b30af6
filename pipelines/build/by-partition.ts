import { isDistributed, type Table } from "../../schemas/declare/table.js";
import type { BuildContext } from "./context.js";
import { filesInScope, type Scope } from "./scope.js";

/**
 * The scope cut into one for each partition, so that memory does not grow with it. That takes a table which is stored
 * as it is rebuilt, and is empty without a distributed input stored the same way. Any other gives `undefined`.
 */
export async function scopesByPartition(
  { draft, tables }: BuildContext,
  table: Table,
  scope: Scope,
): Promise<Scope[] | undefined> {
  const column = table.rebuildBy;
  const input = table.emptyWithout?.map((name) => tables.get(name)).find((shape) => shape?.partitionBy === column);
  if (!column || column !== table.partitionBy || !input || !isDistributed(input)) return undefined;
  const files = filesInScope(input, (await draft.state(input.name))?.files ?? [], scope);
  const partitions = new Set(files.map(({ partition }) => partition));
  return [...partitions].map((partition) => ({ column, values: new Set([JSON.parse(partition)]) }));
}
