import { type Landing, selectSwitched } from "../../bronze/landing/land.js";
import { ledgerTable } from "../../bronze/landing/ledger.js";
import { nameList, type Scalar } from "../../common/sql-text.js";
import type { BuildContext } from "./context.js";
import { type Change, rebuildColumnsOf } from "./scope.js";

/** Which rows of Bronze a landing changed, for the plan to start from. */
export async function landedChanges({ draft, pipeline }: BuildContext, landing: Landing): Promise<Map<string, Change>> {
  const rebuildColumns = rebuildColumnsOf(pipeline.tables);
  const changes = new Map<string, Change>();
  if (draft.revisions.get(ledgerTable.name)?.state.files.some((file) => file.stagedAt)) {
    changes.set(ledgerTable.name, "all");
  }
  const filled = landing.switched.filter((load) => load.row_count > 0);
  for (const table of new Set(filled.map((load) => load.table_name))) {
    const columns = Object.keys((await draft.state(table))?.columns ?? {}).filter((name) =>
      rebuildColumns.includes(name),
    );
    const affected = `select distinct ${nameList(columns)} from (${await selectSwitched(draft, landing, table)})`;
    const isPartial = columns.length > 0 && draft.base.release !== undefined;
    changes.set(table, isPartial ? await draft.db.rows<Record<string, Scalar>>(affected) : "all");
  }
  return changes;
}
