import { ConditionsError } from "./errors.js";
import type { ObjectClient } from "./object-client.js";

const PROBE = "_commits/probe";
const CONTENT = Buffer.from("probe\n");
const NO_SUCH_ETAG = `"${"0".repeat(32)}"`;

/**
 * Throws unless the store takes a PUT whose condition is true, and refuses one whose condition is false. The object
 * must exist before the false ones are sent, since MinIO ignores If-Match on a missing key.
 */
export async function probeConditions(objects: ObjectClient): Promise<void> {
  const etag = (await objects.head(PROBE))?.etag ?? (await objects.put(PROBE, CONTENT, null));
  // Another writer made it first.
  if (etag === undefined) return probeConditions(objects);
  await objects.put(PROBE, CONTENT, etag);
  for (const condition of [null, NO_SUCH_ETAG]) {
    if ((await objects.tryPut(PROBE, CONTENT, condition)) !== undefined) {
      throw new ConditionsError(objects.location, "took a write whose condition was false");
    }
  }
}
