import { messageOf } from "../../common/errors.js";
import { claimName } from "../bucket/claims.js";
import { requireBronzeFolder } from "../commit/spare-copies.js";
import type { Snapshot } from "../read/snapshot.js";
import { factsOf } from "../store/durable-file.js";

/** A writer that was killed leaves its name behind, so a commit this old is not under way whoever seems to be writing. */
const COMMIT_TAKES_MS = 10 * 60_000;

/** What keeps writers from the lake, as far as that shows without reading its files. */
export async function storageProblems({ layout, release }: Snapshot): Promise<string[]> {
  const unmounted = await requireBronzeFolder(layout, release).then(
    () => [],
    (error: unknown) => [messageOf(error)],
  );
  const stuck = "A commit is unfinished. The next command that writes finishes it, or says what is in the way.";
  if (layout.bucket) {
    const claim = await layout.bucket.objects.head(claimName((release?.release ?? 0) + 1));
    return claim && Date.now() - claim.modifiedAt > COMMIT_TAKES_MS ? [stuck] : [];
  }
  const pending = await factsOf(layout.pendingCommit);
  const writer = await factsOf(layout.state("writer.json"));
  const isStuck = pending && (!writer || Date.now() - pending.mtimeMs > COMMIT_TAKES_MS);
  return [...unmounted, ...(isStuck && (await factsOf(layout.pendingCommit)) ? [stuck] : [])];
}
