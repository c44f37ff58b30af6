import { selectCurrent } from "../../bronze/landing/ledger.js";
import { selectObjects } from "../../lake/commit/stage-rows.js";
import type { Workspace } from "../define/pipeline.js";
import { explainBuildError } from "./build-errors.js";
import { replaceRows, type TableOutcome } from "./build-table.js";
import type { BuildContext } from "./context.js";

/** Lets a command, and then the pipeline, write the tables that no SQL makes. `built` has the tables changed so far. */
export async function writeTables(
  context: BuildContext,
  built: Iterable<string>,
  write?: (workspace: Workspace) => Promise<void>,
): Promise<TableOutcome[]> {
  const { draft, pipeline, log, ledger } = context;
  const changed = new Set(built);
  const outcomes: TableOutcome[] = [];
  const workspace: Workspace = {
    db: draft.db,
    log,
    release: (draft.base.release?.release ?? 0) + 1,
    changed,
    rowCount: (table) => draft.rowCount(table),
    select: selectCurrent(draft, ledger),
    async write(table, rows) {
      const sql = typeof rows === "string" ? rows : await selectObjects(draft.staging, table.columns, rows);
      const outcome = await replaceRows(context, table, sql).catch((error: unknown) => {
        throw explainBuildError(table, error);
      });
      outcomes.push(outcome);
      if (outcome.change) changed.add(table.name);
    },
  };
  if (write) await draft.db.threads.for(Infinity, () => write(workspace));
  if (changed.size > 0) await pipeline.beforePublish?.(workspace);
  return outcomes;
}
