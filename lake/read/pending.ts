import { readClaim } from "../bucket/claims.js";
import { exists } from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";

/** Whether a commit has passed its point of no return and is not finished. `latest` is the last release known. */
export async function isCommitPending({ bucket, pendingCommit }: Layout, latest: number): Promise<boolean> {
  if (!bucket) return exists(pendingCommit);
  const claims = await Promise.all([latest, latest + 1].map((number) => readClaim(bucket, number)));
  return claims.some((claim) => claim?.files.length);
}
