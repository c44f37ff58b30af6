import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { LakeError } from "../../common/errors.js";
import { actionsBetween, actionsOf, toJsonLines } from "../delta/actions.js";
import { CHECKPOINT_INTERVAL, writeCheckpoint } from "../delta/checkpoint.js";
import { checkpointFor } from "../delta/read-log.js";
import { countRows, type TableState } from "../delta/table-state.js";
import type { Pin, Release } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { exists } from "../store/durable-file.js";
import type { Draft } from "./draft.js";
import { type Move, publishMoves } from "./pending-commit.js";

export type Author = Pick<Release, "command" | "run_id">;

/** Publishes a draft as one release and returns the lake as it then is. A draft that changes nothing writes nothing. */
export async function commit(draft: Draft, author: Author): Promise<Snapshot> {
  const { base } = draft;
  const number = (base.release?.release ?? 0) + 1;
  // Time travel needs times that rise even if the clock is set back.
  const now = Math.max(Date.now(), Date.parse(base.release?.published_at ?? "1970-01-01") + 1);
  const tables: Record<string, Pin> = { ...base.release?.tables };
  const written = new Map<string, TableState>();
  const moves: Move[] = [];

  for (const [name, { state, fingerprint, retired }] of draft.revisions) {
    const actions = actionsBetween(name, await draft.published(name), state, now);
    const last = tables[name]?.version ?? -1;
    // A broken log resumes at the next checkpoint, which readers start from without looking further back.
    const next = draft.restarted.has(name) ? checkpointFor(last) + CHECKPOINT_INTERVAL : last + 1;
    const version = actions.length > 0 ? next : last;
    tables[name] = { version, rows: countRows(state.files), fingerprint, retired };
    if (actions.length === 0) continue;
    const commitInfo = { timestamp: now, operation: "WRITE", engineInfo: "f1lake", userMetadata: `release ${number}` };
    moves.push(...(await stageVersion(draft, name, state, version, [{ commitInfo }, ...actions])));
    written.set(name, state);
  }
  if (JSON.stringify(tables) === JSON.stringify(base.release?.tables ?? {})) return base;

  const changed = [...written.keys()].sort();
  const release: Release = { release: number, published_at: new Date(now).toISOString(), ...author, changed, tables };
  const from = await stageText(draft, `${JSON.stringify(release)}\n`);
  await publishMoves(base.layout, [...moves, { step: "release", from, to: base.layout.release(number) }]);
  return base.advance(release, written);
}

async function stageVersion(
  draft: Draft,
  name: string,
  state: TableState,
  version: number,
  actions: readonly object[],
): Promise<Move[]> {
  const { layout, db } = draft.base;
  const entry = layout.logEntry(name, version);
  if (await exists(entry)) {
    throw new LakeError(
      `${entry} belongs to no release: another program wrote to ${name}, or a release file was deleted. ` +
        "Restore the release file, or move that entry and any later ones out of the lake.",
    );
  }
  const moves = state.files.flatMap(({ stagedAt, name: file }): Move[] =>
    stagedAt ? [{ step: "data", from: stagedAt, to: join(layout.table(name), file) }] : [],
  );
  moves.push({ step: "log", from: await stageText(draft, toJsonLines(actions)), to: entry });
  if (version === 0 || version % CHECKPOINT_INTERVAL !== 0) return moves;

  const checkpoint = draft.staging.path("parquet");
  const whole = actionsOf(name, state);
  await writeCheckpoint(db, checkpoint, whole);
  const pointer = await stageText(draft, JSON.stringify({ version, size: whole.length }));
  return [
    ...moves,
    { step: "checkpoint", from: checkpoint, to: layout.checkpoint(name, version) },
    { step: "pointer", from: pointer, to: join(layout.log(name), "_last_checkpoint") },
  ];
}

async function stageText(draft: Draft, text: string): Promise<string> {
  const path = draft.staging.path("json");
  await writeFile(path, text);
  return path;
}
