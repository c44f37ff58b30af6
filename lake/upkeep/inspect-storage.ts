import { verifyCatalog } from "../commit/catalog.js";
import { checkpointFor } from "../delta/checkpoint.js";
import { checkFooter, findDamagedFiles } from "../read/damaged-files.js";
import { fetchFiles } from "../read/file-checks.js";
import { type Release, readHistory } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { LEDGER, readSpareBronze } from "../read/spare.js";
import { DamageError, orDamage, unlessDamaged } from "../store/damage.js";
import { inheritedHashes, readVerified } from "../store/inherited-hashes.js";
import { readManifest } from "../store/manifest.js";
import { findLogDamage } from "./log-repair.js";
import { readTableHistory } from "./table-history.js";

export interface Finding {
  readonly damage: DamageError;
  readonly harm:
    | "rows" // The current release cannot be read, and the lake has no other copy.
    | "log" // Likewise, and what is lost is the list of the table's files.
    | "repairable" // It can be written again from what is whole.
    | "history" // Only earlier releases need it.
    | "written off" // Likewise, and the table was mended since.
    | "foreign";
}

/** What is wrong with the files that belong to no table, and the releases that are whole. */
export async function inspectRecords(
  snapshot: Snapshot,
  latest: Release,
): Promise<{ findings: Finding[]; releases: readonly Release[] }> {
  const { layout } = snapshot;
  const { releases, damage } = await readHistory(layout, latest);
  const checks: (() => Promise<unknown>)[] = [() => verifyCatalog(snapshot), () => inheritedHashes(layout)];
  if ((await readManifest(layout))?.format_version !== 1) {
    const spares = [layout.spareManifest, layout.spareRelease, layout.spareBronze];
    // The commit that writes the first spares may still be to come.
    const due =
      Object.values(latest.tables).some(({ digest }) => digest) && !(await layout.committer.isPending(latest.release));
    checks.push(...[layout.manifest, ...(due ? spares : [])].map((path) => () => readVerified(layout, path)));
  }
  const findings = damage
    .filter(({ path }) => path !== layout.inheritedHashes)
    .map(
      (each): Finding => ({
        damage: each,
        harm: each.path === layout.release(latest.release) ? "repairable" : "history",
      }),
    );
  for (const check of checks) {
    const found = await orDamage(check());
    if (found instanceof DamageError) findings.push({ damage: found, harm: "repairable" });
  }
  return { findings, releases };
}

/** Reads every file that the table has in any of `releases`, of which the snapshot's is the last. */
export async function inspectTable(
  snapshot: Snapshot,
  releases: readonly Release[],
  table: string,
): Promise<Finding[]> {
  const { layout, release } = snapshot;
  const { version: current = 0, mended_at = 0 } = release?.tables[table] ?? {};
  const past = (version: number): Finding["harm"] => (version < mended_at ? "written off" : "history");
  const state = await unlessDamaged(snapshot.state(table));

  const logDamage = await snapshot.logDamage(table);
  // Without a list of its files, there is nothing more to learn about the table.
  if (logDamage && !state) return [{ damage: logDamage, harm: "log" }];

  const findings: Finding[] = [];
  for (const { damage, version, isDerived } of await findLogDamage(snapshot, releases, table)) {
    findings.push({
      damage,
      harm: isDerived || version >= checkpointFor(current) ? "repairable" : past(version),
    });
  }
  if (logDamage && !findings.some(({ harm }) => harm === "repairable"))
    findings.push({ damage: logDamage, harm: "repairable" });

  const live = new Set(state?.files.map(({ name }) => name));
  const kept = [...(await readTableHistory(snapshot, releases, table)).files.values()];
  await fetchFiles(
    layout,
    table,
    kept.map(({ file }) => file),
  );
  for (const { file, version } of kept) {
    const isLive = live.has(file.name);
    const damage =
      (await findDamagedFiles(snapshot, table, [file])).get(file) ??
      (isLive ? await orDamage(checkFooter(layout.dataFile(table, file.name), file)) : undefined);
    if (!damage) continue;
    const hasSpare = table === LEDGER && (await readSpareBronze(layout))?.ledger[file.name];
    findings.push({ damage, harm: !isLive ? past(version) : hasSpare ? "repairable" : "rows" });
  }

  const next = layout.logEntry(table, current + 1);
  // In this order: a commit under way is pending before it touches a log, and until its release exists.
  const isForeign =
    (await layout.store.stat(next)) &&
    !(await layout.committer.isPending(release?.release ?? 0)) &&
    !(await layout.store.stat(layout.release((release?.release ?? 0) + 1)));
  if (isForeign) findings.push({ damage: new DamageError(next, "belongs to no release"), harm: "foreign" });
  return findings;
}
