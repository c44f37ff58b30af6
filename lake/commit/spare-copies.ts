import { join } from "node:path";
import { LakeError } from "../../common/errors.js";
import { pathOf, type TableState } from "../delta/table-state.js";
import { fetchFiles } from "../read/file-checks.js";
import { type Release, spareReleaseNumber } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { LEDGER, readSpareBronze } from "../read/spare.js";
import { DamageError, orDamage, unlessDamaged } from "../store/damage.js";
import { listFolder, readBytes } from "../store/durable-file.js";
import { hashOf } from "../store/hash.js";
import { readVerified } from "../store/inherited-hashes.js";
import type { Layout } from "../store/layout.js";
import { readIfIntact, sealJson } from "../store/seal.js";

/** The content of the spare copy of Bronze's logs and ledger, once the states in `next` are published. */
export async function spareBronzeOf(
  base: Snapshot,
  next: ReadonlyMap<string, TableState> = new Map(),
): Promise<Buffer> {
  const states: Record<string, object> = {};
  const ledger: Record<string, string> = {};
  for (const table of new Set([...Object.keys(base.release?.tables ?? {}), ...next.keys()])) {
    const state = table.startsWith("bronze.") && (next.get(table) ?? (await unlessDamaged(base.state(table))));
    if (!state) continue;
    states[table] = { ...state, tombstones: undefined, files: state.files.map(({ stagedAt: _, ...file }) => file) };
    if (table === LEDGER)
      await fetchFiles(
        base.layout,
        table,
        state.files.filter(({ stagedAt }) => !stagedAt),
      );
    for (const file of table === LEDGER ? state.files : []) {
      ledger[file.name] = (await readBytes(pathOf(base.layout.table(table), file)))?.toString("base64") ?? "";
    }
  }
  return sealJson({ states, ledger });
}

/** Writes the spare copies again if they are damaged or behind. */
export async function renewSpares(snapshot: Snapshot): Promise<void> {
  const { layout, release } = snapshot;
  if (!release) return;
  if ((await spareReleaseNumber(layout)) === release.release && (await readIfIntact(layout.spareBronze, layout.store)))
    return;
  await layout.store.write(layout.spareBronze, await spareBronzeOf(snapshot));
  await layout.store.write(layout.spareRelease, sealJson(release));
}

/** Puts back the latest release and the ledger, without which no command can start. Returns what it wrote. */
export async function restoreFromSpares(snapshot: Snapshot): Promise<string[]> {
  const { layout, release } = snapshot;
  if (!release) return [];
  const copies = new Map<string, Buffer>();
  const spare =
    (await spareReleaseNumber(layout)) === release.release && (await readIfIntact(layout.spareRelease, layout.store));
  const own = layout.release(release.release);
  if (spare && (await orDamage(readVerified(layout, own))) instanceof DamageError) copies.set(own, spare);
  for (const file of (await unlessDamaged(snapshot.state(LEDGER)))?.files ?? []) {
    if (!((await orDamage(snapshot.check(LEDGER, [file]))) instanceof DamageError)) continue;
    const copy = Buffer.from((await readSpareBronze(layout))?.ledger[file.name] ?? "", "base64");
    if (hashOf(copy) === file.sha256) copies.set(layout.dataFile(LEDGER, file.name), copy);
  }
  for (const [path, bytes] of copies) await layout.store.write(path, bytes);
  return [...copies.keys()];
}

/** All of Bronze gone at once is a disk that is not mounted, far more often than it is damage. */
export async function requireBronzeFolder({ root, store }: Layout, release: Release | undefined): Promise<void> {
  const folder = join(root, "bronze");
  if (!store.isLocal || !release?.tables[LEDGER] || (await listFolder(folder)).length > 0) return;
  throw new LakeError(
    `${folder} is empty or gone. Mount its disk, or restore it from a backup. To start again, choose an empty folder.`,
  );
}
