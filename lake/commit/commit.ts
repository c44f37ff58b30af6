import { actionsBetween, actionsOf, toLogEntry, tombstonesAfter } from "../delta/actions.js";
import { CHECKPOINT_INTERVAL, checkpointFor, hasCheckpoint, makeCheckpoint } from "../delta/checkpoint.js";
import { readFooters, toStats } from "../delta/statistics.js";
import { countRows, type DataFile, digestOfState, pathOf, type TableState } from "../delta/table-state.js";
import { verifyFile } from "../read/file-checks.js";
import type { Pin, Release } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import type { Move } from "../store/committer.js";
import { hashFile, hashOf } from "../store/hash.js";
import { sealJson } from "../store/seal.js";
import type { Draft } from "./draft.js";
import { spareBronzeOf } from "./spare-copies.js";

export type Author = Pick<Release, "command" | "run_id">;

/** Publishes a draft as one release and returns the lake as it then is. A draft that changes nothing writes nothing. */
export async function commit(draft: Draft, author: Author): Promise<Snapshot> {
  const { base, layout } = draft;
  const [number, now] = [(base.release?.release ?? 0) + 1, Date.now()];
  const tables: Record<string, Pin> = { ...base.release?.tables };
  const written = new Map<string, TableState>();
  const moves: Move[] = [];

  for (const [name, described] of await describeFiles(draft)) {
    const last = tables[name];
    // A broken log resumes at the next checkpoint, which readers start from without looking further back.
    const isRestart = draft.restarted.has(name) || (await base.logDamage(name)) !== undefined;
    const before = isRestart ? undefined : await base.state(name);
    const state = { ...described, tombstones: tombstonesAfter(before, described, now) };
    // A pin without a digest is of format 1, whose entries lack the hashes and the protocol.
    const actions = before && last?.digest ? actionsBetween(name, before, state) : actionsOf(name, state, before);
    const step = isRestart && last ? checkpointFor(last.version) + CHECKPOINT_INTERVAL : (last?.version ?? -1) + 1;
    const version = actions.length > 0 || !last ? step : last.version;
    tables[name] = pinOf(draft, name, state, version, isRestart);
    if (actions.length === 0) continue;
    const entry = toLogEntry(actions, now, number);
    tables[name].entry = hashOf(entry).slice(0, 16);
    moves.push(...(await stageVersion(draft, name, state, version, entry)));
    written.set(name, state);
  }
  const stale =
    draft.stale.size > 0 ? Object.fromEntries([...draft.stale].sort(([a], [b]) => (a < b ? -1 : 1))) : undefined;
  if (JSON.stringify([tables, stale]) === JSON.stringify([base.release?.tables ?? {}, base.release?.stale]))
    return base;

  const changed = [...written.keys()].sort();
  const release: Release = {
    release: number,
    published_at: new Date(now).toISOString(),
    ...author,
    changed,
    tables,
    stale,
  };
  const record = sealJson(release);
  await layout.committer.commit(number, [
    ...moves,
    { step: "release", from: await draft.staging.write(record), to: layout.release(number) },
    { step: "spare", from: await draft.staging.write(await spareBronzeOf(base, written)), to: layout.spareBronze },
    { step: "spare", from: await draft.staging.write(record), to: layout.spareRelease },
  ]);
  for (const [name, state] of written) {
    written.set(name, { ...state, files: state.files.map(({ stagedAt: _, ...file }) => file) });
  }
  return base.advance(release, written);
}

function pinOf(draft: Draft, name: string, state: TableState, version: number, isRestart: boolean): Pin {
  const [last, revision] = [draft.base.release?.tables[name], draft.revisions.get(name)];
  const givenUp = draft.givenUp(name);
  return {
    version,
    rows: countRows(state.files),
    fingerprint: revision?.fingerprint,
    retired: revision?.retired,
    digest: state.files.every(({ sha256 }) => sha256) ? digestOfState(state) : undefined,
    mended_at: isRestart || draft.mended.has(name) ? version : last?.mended_at,
    given_up: givenUp.loads.length > 0 ? givenUp : undefined,
    entry: last?.entry,
  };
}

/** The draft's tables, with a hash for each new file and statistics for each that has none. */
async function describeFiles({ db, layout, revisions }: Draft): Promise<Map<string, TableState>> {
  const lacksStats = (file: DataFile): boolean =>
    Boolean(file.stagedAt || (file.sha256 && !file.stats?.includes("nullCount")));
  const bare = [...revisions].flatMap(([name, { state }]) =>
    state.files.filter(lacksStats).map((file) => ({ file, path: pathOf(layout.table(name), file) })),
  );
  const hashes = new Map<DataFile, string>();
  const hashAll = async (): Promise<void> => {
    for (const { file, path } of bare) if (file.stagedAt) hashes.set(file, await hashFile(path));
  };
  await layout.store.fetch(bare.filter(({ file }) => !file.stagedAt).map(({ file, path }) => ({ path, ...file })));
  // A published file that is damaged must not lend its footer to the log.
  for (const { file, path } of bare) if (!file.stagedAt) await verifyFile(path, file);
  const paths = new Set(bare.map(({ path }) => path));
  const [footers] = await Promise.all([readFooters(db, [...paths]), hashAll()]);
  return new Map(
    [...revisions].map(([name, { state }]) => {
      const describe = (file: DataFile): DataFile => ({
        ...file,
        sha256: hashes.get(file) ?? file.sha256,
        stats: toStats(state.columns, file.rows, footers.get(pathOf(layout.table(name), file))),
      });
      return [name, { ...state, files: state.files.map((file) => (lacksStats(file) ? describe(file) : file)) }];
    }),
  );
}

async function stageVersion(
  { db, layout, staging }: Draft,
  name: string,
  state: TableState,
  version: number,
  entry: Buffer,
): Promise<Move[]> {
  const moves = state.files.flatMap(({ stagedAt, name: file }): Move[] =>
    stagedAt ? [{ step: "data", from: stagedAt, to: layout.dataFile(name, file) }] : [],
  );
  moves.push({ step: "log", from: await staging.write(entry), to: layout.logEntry(name, version) });
  if (!hasCheckpoint(version)) return moves;

  const { checkpoint, pointer } = await makeCheckpoint(db, staging, name, state, version);
  return [
    ...moves,
    { step: "checkpoint", from: await staging.write(checkpoint), to: layout.checkpoint(name, version) },
    { step: "pointer", from: await staging.write(pointer), to: layout.pointer(name) },
  ];
}
