import type * as z from "zod";
import { LakeError } from "../../common/errors.js";
import { parseJson } from "./durable-file.js";
import { hashOf } from "./hash.js";
import type { Store } from "./store.js";

// A sealed file holds its own hash: the last `f1lake-sha256:` in it is followed by the SHA-256 that the file has
// with zeros in that place.

const MARK = "f1lake-sha256:";
const ZEROS = "0".repeat(64);

/** Goes where the seal will be. */
export const BLANK_SEAL = MARK + ZEROS;

/** Fills in the blank seal. */
export function seal(content: string | Buffer): Buffer {
  const bytes = Buffer.from(content);
  const at = bytes.lastIndexOf(MARK) + MARK.length;
  bytes.write(ZEROS, at);
  bytes.write(hashOf(bytes), at);
  return bytes;
}

export function sealJson(record: object, indent = 0): Buffer {
  const { seal: _, ...fields }: { seal?: unknown } = record;
  return seal(`${JSON.stringify({ ...fields, seal: BLANK_SEAL }, null, indent)}\n`);
}

export function hasSeal(bytes: Buffer): boolean {
  return bytes.includes(MARK);
}

export function isSealValid(bytes: Buffer): boolean {
  return hasSeal(bytes) && seal(bytes).equals(bytes);
}

/** For a file that the lake can do without: whatever is wrong with it, it is `undefined`. */
export async function readIfIntact(path: string, store: Store): Promise<Buffer | undefined> {
  const bytes = await store.read(path).catch((error: unknown) => {
    // A store that does not answer has said nothing about the file.
    if (error instanceof LakeError) throw error;
    return undefined;
  });
  return bytes && isSealValid(bytes) ? bytes : undefined;
}

export async function parseIfIntact<T>(path: string, schema: z.ZodType<T>, store: Store): Promise<T | undefined> {
  return parseJson(String((await readIfIntact(path, store)) ?? ""), schema);
}
