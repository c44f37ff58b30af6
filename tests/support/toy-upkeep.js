// The upkeep commands, on a lake of the toy pipeline.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LakeReader } from "../../dist/lake/read/reader.js";
import { findRelease } from "../../dist/lake/read/releases.js";
import { findGarbage, removeGarbage } from "../../dist/lake/upkeep/vacuum.js";
import { rebuild } from "../../dist/pipelines/upkeep/rebuild.js";
import { rollBack } from "../../dist/pipelines/upkeep/rollback.js";
import { verify } from "../../dist/pipelines/upkeep/verify.js";
import { inRun, toyPipeline } from "./toy.js";

export async function reading(dir, work, options = {}) {
  const reader = await LakeReader.open(dir, options);
  try {
    return await work(reader);
  } finally {
    reader.close();
  }
}

export const verdictOf = (dir, options = {}) =>
  reading(dir, ({ snapshot }) => verify(snapshot, toyPipeline(), { scale: 1 }), options);
export const problemsOf = async (dir) => (await verdictOf(dir)).problems;
export const rebuildLake = (dir, options = {}) => inRun(dir, (run) => rebuild(run, [], options));
export const rollBackTo = (dir, release) =>
  inRun(dir, async (run) => rollBack(run, await findRelease(run.writer.layout, String(release))));
export const vacuum = (dir, cutoff = Infinity) =>
  inRun(dir, async ({ writer }) => removeGarbage(writer.snapshot, await findGarbage(writer.snapshot, cutoff)));

/** Paths from the lake's folder. */
export function filesOf(dir) {
  const entries = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map(({ parentPath, name }) => join(parentPath, name).slice(dir.length + 1)).sort();
}

/** Returns the function that restores the file. */
export function flipBit(path, at = undefined, bit = 0) {
  const good = readFileSync(path);
  const bad = Buffer.from(good);
  bad[at ?? good.length >> 1] ^= 1 << bit;
  writeFileSync(path, bad);
  return () => writeFileSync(path, good);
}
