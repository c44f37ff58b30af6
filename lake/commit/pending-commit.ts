import { dirname, join } from "node:path";
import pLimit from "p-limit";
import * as z from "zod";
import { LakeError } from "../../common/errors.js";
import { DamageError } from "../store/damage.js";
import {
  claimName,
  exists,
  makeFolder,
  parseJson,
  readBytes,
  remove,
  replaceFile,
  replaceWith,
  requireWritable,
  syncFile,
  syncFolder,
} from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";
import { isSealWhole, sealJson } from "../store/seal.js";

/** In this order, each on disk before the next, so that nothing ever points at a file that is not there. */
const STEPS = ["data", "log", "checkpoint", "pointer", "release", "spare"] as const;

const movesSchema = z.array(z.object({ step: z.enum(STEPS), from: z.string(), to: z.string() }));
export type Move = z.infer<typeof movesSchema>[number];

const fewAtOnce = pLimit(16);

/**
 * Gives staged files their places in the lake. Writing the list of moves is the point of no return: a crash before it
 * publishes nothing, and after it the next writer finishes the list.
 */
export async function publishMoves(layout: Layout, moves: readonly Move[]): Promise<void> {
  for (const folder of new Set(moves.map(({ to }) => dirname(to)))) await requireWritable(folder);
  await fewAtOnce.map(moves, ({ from }) => syncFile(from));
  await fewAtOnce.map(new Set(moves.map(({ from }) => dirname(from))), syncFolder);
  const portable = moves.map(({ step, from, to }) => ({ step, from: layout.nameOf(from), to: layout.nameOf(to) }));
  await replaceFile(layout.pendingCommit, sealJson({ moves: portable }));
  await syncFolder(layout.staging);
  await makeMoves(layout, moves);
}

/** Safe to repeat. Returns whether there was a commit to finish. */
export async function finishPendingCommit(layout: Layout): Promise<boolean> {
  const bytes = await readBytes(layout.pendingCommit);
  if (!bytes) return false;
  // Format 1 wrote the bare list.
  const moves = isSealWhole(bytes)
    ? parseJson(String(bytes), z.object({ moves: movesSchema }))?.moves
    : parseJson(String(bytes), movesSchema);
  if (!moves) throw new DamageError(layout.pendingCommit);
  const inLake = (name: string): string => join(layout.root, name);
  await makeMoves(
    layout,
    moves.map(({ step, from, to }) => ({ step, from: inLake(from), to: inLake(to) })),
  );
  return true;
}

async function makeMoves(layout: Layout, all: readonly Move[]): Promise<void> {
  for (const step of STEPS) {
    const moves = all.filter((move) => move.step === step);
    const folders = new Set(moves.map(({ to }) => dirname(to)));
    for (const folder of [...folders]) {
      const firstCreated = await makeFolder(folder);
      if (firstCreated) folders.add(dirname(firstCreated)).add(firstCreated).add(dirname(folder));
    }
    for (const move of moves) await place(move);
    await fewAtOnce.map(folders, syncFolder);
  }
  await remove(layout.pendingCommit);
  await syncFolder(layout.staging);
}

async function place({ step, from, to }: Move): Promise<void> {
  if (step === "pointer" || step === "spare") return (await exists(from)) ? replaceWith(from, to) : undefined;
  if (await claimName(from, to)) return;
  // The name is taken: by this very move before a crash, unless the content differs.
  const staged = step === "data" ? undefined : await readBytes(from);
  if (!staged || (await readBytes(to))?.equals(staged)) return;
  throw new LakeError(`Another program wrote ${to} during a commit. Move that file out of the lake and run again.`);
}
