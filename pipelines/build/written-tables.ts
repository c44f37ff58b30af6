import { selectCurrent } from "../../bronze/landing/ledger.js";
import { selectObjects } from "../../lake/commit/stage-rows.js";
import { byDeclaredNames, movedTable } from "../define/give-way.js";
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
    async write(table, rows, keepWhere) {
      const given = typeof rows === "string" ? rows : await selectObjects(draft.staging, table.columns, rows);
      const sql = keepWhere
        ? `from (${await draft.select(table.name)}) where ${keepWhere} union all by name from (${given})`
        : given;
      const outcome = await replaceRows(context, table, sql).catch((error: unknown) => {
        throw explainBuildError(table, error);
      });
      outcomes.push(outcome);
      if (outcome.change) changed.add(table.name);
    },
  };
  if (write) await draft.db.threads.for(Infinity, () => write(workspace));
  await pipeline.beforePublish?.({
    ...byDeclaredNames(pipeline, workspace),
    write: (table, ...rest) => workspace.write(movedTable(pipeline, table.name) ?? table, ...rest),
  });
  return outcomes;
}
