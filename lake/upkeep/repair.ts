import type { Logger } from "pino";
import type { Draft } from "../commit/draft.js";
import { recordInheritedHashes } from "../commit/migration.js";
import { renewSpares } from "../commit/spare-copies.js";
import { checkpointFor } from "../delta/checkpoint.js";
import { findDamagedFiles } from "../read/damaged-files.js";
import { readHistory } from "../read/releases.js";
import { withAddresses } from "../store/addresses.js";
import { unlessDamaged } from "../store/damage.js";
import { inheritedHashes } from "../store/inherited-hashes.js";
import { findLogDamage, rewriteCheckpoint } from "./log-repair.js";

/**
 * Writes again whatever whole parts are enough for. A damaged table that `canFillAgain` allows is left empty in the
 * draft, so that filling it does not depend on what is left of it. Returns those tables.
 */
export async function repairStorage(
  draft: Draft,
  canFillAgain: (table: string) => boolean,
  log: Pick<Logger, "warn">,
): Promise<string[]> {
  const { base, db, layout } = draft;
  if (!base.release) return [];
  if (!(await unlessDamaged(inheritedHashes(layout)))) {
    await recordInheritedHashes(db, layout, base.release);
    log.warn(`Wrote ${layout.inheritedHashes} again, from the files as they now are.`);
  }
  const { releases } = await readHistory(layout, base.release);
  const emptied: string[] = [];
  for (const [table, { version: current, fingerprint, retired }] of Object.entries(base.release.tables)) {
    let isLogBroken = (await base.logDamage(table)) !== undefined;
    for (const { damage, version, isDerived } of await findLogDamage(base, releases, table)) {
      if (isDerived) {
        await rewriteCheckpoint(base, draft.staging, table, version);
        log.warn(`${withAddresses(damage.path)} ${damage.problem}, so it was written again.`);
      } else if (version >= checkpointFor(current)) isLogBroken = true;
    }
    const state = await unlessDamaged(base.state(table));
    const isLost = canFillAgain(table) && (!state || (await findDamagedFiles(base, table, state.files)).size > 0);
    if (isLogBroken && (state || isLost)) {
      draft.restarted.add(table);
      log.warn(`The log of ${table} is damaged, so it starts again.`);
    }
    if (isLost) {
      emptied.push(table);
      draft.mended.add(table);
    }
    if (state && (isLost || isLogBroken)) {
      await draft.put(table, { ...state, files: isLost ? [] : state.files }, { fingerprint, retired });
    }
  }
  await renewSpares(base);
  return emptied;
}
