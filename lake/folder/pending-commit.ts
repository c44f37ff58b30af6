import { dirname, join } from "node:path";
import pLimit from "p-limit";
import * as z from "zod";
import { LakeError } from "../../common/errors.js";
import { type Move, replacesFile, STEPS } from "../store/committer.js";
import { DamageError } from "../store/damage.js";
import {
  exists,
  linkIfAbsent,
  makeFolder,
  nameWithin,
  parseJson,
  readBytes,
  remove,
  replaceFile,
  replaceWith,
  requireWritable,
  syncFile,
  syncFolder,
} from "../store/durable-file.js";
import { isSealValid, sealJson } from "../store/seal.js";

const movesSchema = z.array(z.object({ step: z.enum(STEPS), from: z.string(), to: z.string() }));

const limit = pLimit(16);

export function pendingCommitPath(root: string): string {
  return join(root, "_staging", "commit.json");
}

/**
 * Gives staged files their places in the lake. Writing the list of moves is the point of no return: a crash before it
 * publishes nothing, and after it the next writer finishes the list.
 */
export async function publishMoves(root: string, moves: readonly Move[]): Promise<void> {
  for (const { step, to } of moves) if (step === "log") await requireUnused(to);
  for (const folder of new Set(moves.map(({ to }) => dirname(to)))) await requireWritable(folder);
  await limit.map(moves, ({ from }) => syncFile(from));
  await limit.map(new Set(moves.map(({ from }) => dirname(from))), syncFolder);
  const portable = moves.map(({ step, from, to }) => ({
    step,
    from: nameWithin(root, from),
    to: nameWithin(root, to),
  }));
  await replaceFile(pendingCommitPath(root), sealJson({ moves: portable }));
  await syncFolder(dirname(pendingCommitPath(root)));
  await makeMoves(root, moves);
}

/** Safe to repeat. Returns whether there was a commit to finish. */
export async function finishPendingCommit(root: string): Promise<boolean> {
  const bytes = await readBytes(pendingCommitPath(root));
  if (!bytes) return false;
  // Format 1 wrote the bare list.
  const moves = isSealValid(bytes)
    ? parseJson(String(bytes), z.object({ moves: movesSchema }))?.moves
    : parseJson(String(bytes), movesSchema);
  if (!moves) throw new DamageError(pendingCommitPath(root));
  const inLake = (name: string): string => join(root, name);
  await makeMoves(
    root,
    moves.map(({ step, from, to }) => ({ step, from: inLake(from), to: inLake(to) })),
  );
  return true;
}

async function requireUnused(logEntry: string): Promise<void> {
  if (!(await exists(logEntry))) return;
  throw new LakeError(
    `${logEntry} belongs to no release: another program wrote to its table, or a release file was deleted. ` +
      "Restore the release file, or move that entry and any later ones out of the lake.",
  );
}

async function makeMoves(root: string, all: readonly Move[]): Promise<void> {
  for (const step of STEPS) {
    const moves = all.filter((move) => move.step === step);
    const folders = new Set(moves.map(({ to }) => dirname(to)));
    for (const folder of [...folders]) {
      const firstCreated = await makeFolder(folder);
      if (firstCreated) folders.add(dirname(firstCreated)).add(firstCreated).add(dirname(folder));
    }
    for (const move of moves) await place(move);
    await limit.map(folders, syncFolder);
  }
  await remove(pendingCommitPath(root));
  await syncFolder(dirname(pendingCommitPath(root)));
}

async function place(move: Move): Promise<void> {
  const { step, from, to } = move;
  if (replacesFile(move)) return (await exists(from)) ? replaceWith(from, to) : undefined;
  if (await linkIfAbsent(from, to)) return;
  // The name is taken: by this very move before a crash, unless the content differs.
  const staged = step === "data" ? undefined : await readBytes(from);
  if (!staged || (await readBytes(to))?.equals(staged)) return;
  throw new LakeError(`Another program wrote ${to} during a commit. Move that file out of the lake and run again.`);
}
