import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import * as z from "zod";
import { LakeError } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import { type Move, replacesFile, WriteConflict } from "../store/committer.js";
import { parseJson } from "../store/durable-file.js";
import { isSealValid, sealJson } from "../store/seal.js";
import type { BucketStore } from "./bucket-store.js";

// Release N belongs to whoever creates `_commits/N.json`. That claim holds every file of the commit but the data, so
// anyone can finish it. A finished claim is emptied and never deleted, so no writer, however late, can take N again.

const FOLDER = "_commits";

/** Each is in the bucket before the next begins, so that nothing ever points at a file that is not there. */
const STAGES = [["log"], ["checkpoint"], ["pointer", "release"], ["spare"]];

const fileSchema = z.object({
  step: z.string(),
  name: z.string(),
  /** Gzip, in base64. */
  content: z.string(),
  /** For a file that is replaced, its ETag before the commit, so that a late finisher cannot undo a later commit. */
  replaces: z.string().nullable().optional(),
});
const claimSchema = z.object({ id: z.string(), files: z.array(fileSchema) });
type Claim = z.infer<typeof claimSchema>;
export type ClaimedFile = Claim["files"][number];

export function claimName(release: number): string {
  return `${FOLDER}/${String(release).padStart(10, "0")}.json`;
}

export async function toClaimedFile(bucket: BucketStore, move: Move): Promise<ClaimedFile> {
  const name = bucket.nameOf(move.to);
  const file = { step: move.step, name, content: gzipSync(await readFile(move.from), { level: 1 }).toString("base64") };
  return replacesFile(move) ? { ...file, replaces: (await bucket.objects.head(name))?.etag ?? null } : file;
}

/** The point of no return. Resolves to the claim, or to `undefined` if another writer has this release. */
export async function claim(bucket: BucketStore, release: number, files: ClaimedFile[]): Promise<Claim | undefined> {
  const mine = { id: randomUUID(), files };
  if ((await bucket.objects.put(claimName(release), sealJson(mine), null)) !== undefined) return mine;
  const found = await readClaim(bucket, release);
  if (!found) throw new WriteConflict(bucket.location);
  return found.id === mine.id ? found : undefined;
}

/** It has no files once it is finished. */
export async function readClaim(bucket: BucketStore, release: number): Promise<Claim | undefined> {
  const bytes = (await bucket.objects.get(claimName(release)))?.content;
  const found = bytes && isSealValid(bytes) ? parseJson(String(bytes), claimSchema) : undefined;
  if (bytes && !found) {
    throw new LakeError(
      `${bucket.location}/${claimName(release)} is damaged. Stop all writers, delete that object and run again.`,
    );
  }
  return found;
}

/** Safe to repeat, and for several writers to do at once. */
export async function finishClaim(bucket: BucketStore, release: number, { id, files }: Claim): Promise<void> {
  for (const steps of STAGES) {
    await allOf(files.filter(({ step }) => steps.includes(step)).map((file) => place(bucket, release, file)));
  }
  for (const { name } of files) bucket.invalidate(name);
  await bucket.objects.put(claimName(release), sealJson({ id, files: [] }));
}

async function place(bucket: BucketStore, release: number, file: ClaimedFile): Promise<void> {
  const { name, content, replaces } = file;
  const bytes = gunzipSync(Buffer.from(content, "base64"));
  if ((await bucket.objects.put(name, bytes, replaces ?? null)) !== undefined) return;
  const found = await bucket.objects.get(name);
  // In this order: while the claim is full there is no later commit, so what was found is not from one.
  if (found?.content.equals(bytes) || !(await readClaim(bucket, release))?.files.length) return;
  if (replaces !== undefined) return place(bucket, release, { ...file, replaces: found?.etag ?? null });
  throw new LakeError(
    `Another program wrote ${bucket.location}/${name} during a commit. Move that file out of the lake and run again.`,
  );
}
