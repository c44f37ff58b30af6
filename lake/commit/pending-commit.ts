import { mkdir, readFile, rename, rm } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import pLimit from "p-limit";
import { z } from "zod";
import { LakeError } from "../../common/errors.js";
import { claimName, exists, ifPresent, readRecord, replaceFile, syncFile, syncFolder } from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";

/** In this order, each on disk before the next, so that nothing ever points at a file that is not there. */
const STEPS = ["data", "log", "checkpoint", "pointer", "release"] as const;

const movesSchema = z.array(z.object({ step: z.enum(STEPS), from: z.string(), to: z.string() }));
export type Move = z.infer<typeof movesSchema>[number];

const fewAtOnce = pLimit(16);

/**
 * Gives staged files their places in the lake. Writing the list of moves is the point of no return: a crash before it
 * publishes nothing, and after it the next writer finishes the list.
 */
export async function publishMoves(layout: Layout, moves: readonly Move[]): Promise<void> {
  await fewAtOnce.map(moves, ({ from }) => syncFile(from));
  await fewAtOnce.map(new Set(moves.map(({ from }) => dirname(from))), syncFolder);
  const portable = moves.map(({ step, from, to }) => ({
    step,
    from: relative(layout.root, from),
    to: relative(layout.root, to),
  }));
  await replaceFile(layout.pendingCommit, JSON.stringify(portable));
  await syncFolder(layout.staging);
  await finishPendingCommit(layout);
}

/** Safe to repeat. Returns whether there was a commit to finish. */
export async function finishPendingCommit(layout: Layout): Promise<boolean> {
  const pending = await readRecord(layout.pendingCommit, movesSchema);
  if (!pending) return false;
  for (const step of STEPS) {
    const moves = pending
      .filter((move) => move.step === step)
      .map(({ from, to }) => ({ step, from: join(layout.root, from), to: join(layout.root, to) }));
    const folders = new Set(moves.map(({ to }) => dirname(to)));
    for (const folder of [...folders]) {
      const firstCreated = await mkdir(folder, { recursive: true });
      if (firstCreated) folders.add(dirname(firstCreated)).add(dirname(folder));
    }
    await fewAtOnce.map(moves, place);
    await fewAtOnce.map(folders, syncFolder);
  }
  await rm(layout.pendingCommit);
  await syncFolder(layout.staging);
  return true;
}

async function place({ step, from, to }: Move): Promise<void> {
  if (step === "pointer") return ifPresent(rename(from, to));
  if (await claimName(from, to)) return;
  // The name is taken: by this very move before a crash, unless the content differs.
  if (step === "data" || !(await exists(from)) || (await readFile(from)).equals(await readFile(to))) return;
  throw new LakeError(`Another program wrote ${to} during a commit. Move that file out of the lake and run again.`);
}
