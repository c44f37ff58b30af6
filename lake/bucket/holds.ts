import { randomUUID } from "node:crypto";
import { RoutinePause } from "../../common/errors.js";
import type { BucketStore } from "./bucket-store.js";
import { allOf } from "./objects.js";

// A rollback takes up old files that a vacuum elsewhere may be deleting. The rollback leaves a hold and then looks for
// its release; the vacuum deletes releases and then looks for holds. So at least one of them sees the other.

const FOLDER = "_commits/holds";

/** Keeps vacuums from deleting files until release `next` exists. Returns the function that ends that sooner. */
export async function holdOldFiles({ objects }: BucketStore, next: number): Promise<() => Promise<void>> {
  const name = `${FOLDER}/${next}-${randomUUID()}`;
  await objects.put(name, Buffer.from("hold\n"));
  return () => objects.delete(name);
}

export async function requireNoHolds({ objects, location }: BucketStore, latest: number): Promise<void> {
  const names = [...(await objects.list(FOLDER)).keys()];
  if (names.some((name) => Number.parseInt(name, 10) > latest)) {
    throw new RoutinePause(
      `A rollback of ${location} was begun, so no data was deleted. Repeat the command after the next release.`,
    );
  }
  await allOf(names.map((name) => objects.delete(`${FOLDER}/${name}`)));
}
