import { type LedgerEntry, type LoadStatus, readLedger, stageLedger } from "../../bronze/landing/ledger.js";
import { LakeError } from "../../common/errors.js";
import { pathOf } from "../../lake/delta/table-state.js";
import type { Release } from "../../lake/read/releases.js";
import { Snapshot } from "../../lake/read/snapshot.js";
import { exists } from "../../lake/store/durable-file.js";
import type { Run } from "../run/run.js";

/**
 * Publishes a new release whose Silver and Gold are those of `target`. Bronze keeps every row; the loads that came
 * later are marked withdrawn, so that a rebuild agrees and the schedule does not bring them back.
 */
export async function rollBack(run: Run, target: Release): Promise<void> {
  const { layout } = run.writer;
  const earlier = new Snapshot(run.db, layout, target);
  await run.transact(async (draft) => {
    for (const name of Object.keys(draft.base.release?.tables ?? {}).filter((each) => !each.startsWith("bronze."))) {
      const [pin, then, now] = [target.tables[name], await earlier.state(name), await draft.state(name)];
      for (const path of (then?.files ?? []).map((file) => pathOf(layout.table(name), file))) {
        if (!(await exists(path)))
          throw new LakeError(`Release ${target.release} needs ${path}, which is missing. Choose a later release.`);
      }
      if (pin && then) await draft.put(name, then, { fingerprint: pin.fingerprint, retired: pin.retired });
      else if (now) await draft.put(name, { ...now, files: [] }, { fingerprint: undefined, retired: true });
    }
    const before = new Map((await readLedger(earlier)).map((load) => [load.load_id, load.status]));
    const statusOf = (load: LedgerEntry): LoadStatus => {
      const status = before.get(load.load_id);
      return status === "current" || (status && load.status !== "current") ? status : "withdrawn";
    };
    if (run.loads().every((load) => statusOf(load) === load.status)) return;
    await stageLedger(
      draft,
      run.loads().map((load) => ({ ...load, status: statusOf(load) })),
    );
  });
}
