import { type LedgerEntry, type LoadStatus, readLedger, stageLedger } from "../../bronze/landing/ledger.js";
import { LakeError } from "../../common/errors.js";
import { counted } from "../../common/wording.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { Release } from "../../lake/read/releases.js";
import { Snapshot } from "../../lake/read/snapshot.js";
import { WriteConflict } from "../../lake/store/committer.js";
import { DamageError, orDamage } from "../../lake/store/damage.js";
import type { Run } from "../run/run.js";
import { salvageBronze } from "./salvage.js";

/**
 * Publishes a new release whose Silver and Gold are those of `target`. Bronze keeps every row; the loads that came
 * later are marked withdrawn, so that a rebuild agrees and the schedule does not bring them back.
 */
export async function rollBack(run: Run, target: Release): Promise<void> {
  const earlier = new Snapshot(run.db, run.writer.layout, target);
  const needed = async <T>(reading: Promise<T>): Promise<T> => {
    const found = await orDamage(reading);
    if (!(found instanceof DamageError)) return found;
    throw new LakeError(
      `Release ${target.release} needs ${found.path}, which ${found.problem}. Restore it, or choose another release.`,
    );
  };
  const { layout, snapshot } = run.writer;
  const endHold = await layout.committer.hold(snapshot.release?.release ?? 0);
  const stage = async (draft: Draft): Promise<void> => {
    if (!(await layout.store.stat(layout.release(target.release)))) throw new WriteConflict(layout.location);
    for (const name of Object.keys(draft.base.release?.tables ?? {}).filter((each) => !each.startsWith("bronze."))) {
      const [pin, then, now] = [target.tables[name], await needed(earlier.state(name)), await draft.state(name)];
      await needed(earlier.check(name, then?.files ?? []));
      if (pin && then) await draft.put(name, then, { fingerprint: pin.fingerprint, retired: pin.retired });
      else if (now) await draft.put(name, { ...now, files: [] }, { fingerprint: undefined, retired: true });
    }
    draft.stale.clear();
    for (const [name, stale] of Object.entries(target.stale ?? {})) draft.stale.set(name, stale);
    const before = new Map((await needed(readLedger(earlier))).map((load) => [load.load_id, load.status]));
    const ledger = await salvageBronze(run, draft);
    const held = new Set(ledger.map(({ load_id }) => load_id));
    const lacking = [...before].filter(([id, status]) => status === "current" && !held.has(id));
    if (lacking.length > 0) {
      throw new LakeError(
        `Release ${target.release} was built from ${counted(lacking.length, "load")} that \`rebuild --drop-damaged\` gave up. Restore the Bronze files, or choose another release.`,
      );
    }
    const statusOf = (load: LedgerEntry): LoadStatus => {
      const status = before.get(load.load_id);
      const wasLatest = status === "current" || status === "set_aside";
      return wasLatest || (status && load.status !== "current") ? status : "withdrawn";
    };
    // Or a load from after the target would become current when its file is restored.
    for (const name of Object.keys(draft.base.release?.tables ?? {})) {
      const { files, loads } = draft.givenUp(name);
      const state = loads.length > 0 && (await draft.state(name));
      if (!state) continue;
      draft.setGivenUp(name, {
        files,
        loads: loads.map((load) => ({ ...load, status: before.get(load.load_id) ?? "withdrawn" })),
      });
      await draft.put(name, state);
    }
    if (ledger === run.loads() && ledger.every((load) => statusOf(load) === load.status)) return;
    await stageLedger(
      draft,
      ledger.map((load) => ({ ...load, status: statusOf(load) })),
    );
  };
  try {
    await run.transact(stage);
  } finally {
    if (run.writer.snapshot === snapshot) await endHold();
  }
}
