import { messageOf } from "../../common/errors.js";
import { requireBronzeFolder } from "../commit/spare-copies.js";
import type { Snapshot } from "../read/snapshot.js";

/** What keeps writers from the lake, as far as that shows without reading its files. */
export async function storageProblems({ layout, release }: Snapshot): Promise<string[]> {
  const unmounted = await requireBronzeFolder(layout, release).then(
    () => [],
    (error: unknown) => [messageOf(error)],
  );
  const stuck = "A commit is unfinished. The next command that writes finishes it, or says what is in the way.";
  const longLock = await layout.committer.describeLongLock?.();
  return [
    ...unmounted,
    ...((await layout.committer.isStuck(release?.release ?? 0)) ? [stuck] : []),
    ...(longLock ? [longLock] : []),
  ];
}
