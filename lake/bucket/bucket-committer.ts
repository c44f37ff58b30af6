import { randomUUID } from "node:crypto";
import type { Logger } from "pino";
import { LakeError, messageOf, RoutinePause } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import { withAddresses } from "../store/addresses.js";
import { type Committer, LONGEST_COMMIT_MS, type Move, WriteConflict } from "../store/committer.js";
import { hashFile } from "../store/hash.js";
import type { BucketStore } from "./bucket-store.js";
import { claim, claimName, finishClaim, readClaim, toClaimedFile } from "./claims.js";
import { ConditionsError } from "./errors.js";
import { SharedState } from "./shared-state.js";

// A rollback takes up old files that a vacuum elsewhere may be deleting. The rollback leaves a hold and then looks for
// its release; the vacuum deletes releases and then looks for holds. So at least one of them sees the other.
const HOLDS = "_commits/holds";

/** In a bucket nobody has a lock: writers race to claim each release, and the loser stops. */
export class BucketCommitter implements Committer {
  readonly isExclusive = false;
  private readonly state: SharedState;
  /** The last release whose claim `recover` saw finished. */
  private lastClaimed = 0;
  private isRecovered = false;
  private isFailureReported = false;

  constructor(private readonly bucket: BucketStore) {
    this.state = new SharedState(bucket);
  }

  /** The state is read before the release is chosen, or it might speak of loads that the release lacks. */
  open(): Promise<void> {
    return this.state.pull();
  }

  /** The latest release's claim counts too: its spare copies come after it. */
  async recover(latest: number): Promise<boolean> {
    const { bucket } = this;
    this.requireNoFailure();
    // From then on, another writer's claim is a conflict, since this writer's state does not know of it.
    if (this.isRecovered) return false;
    if (latest < this.lastClaimed) {
      throw new LakeError(
        `${bucket.location}/${claimName(this.lastClaimed)} belongs to a release that is gone. Restore the release, or delete that object and the later ones beside it.`,
      );
    }
    const [own, next] = await allOf([latest, latest + 1].map((release) => readClaim(bucket, release)));
    if (own?.files.length) await finishClaim(bucket, latest, own);
    if (next?.files.length) await finishClaim(bucket, latest + 1, next);
    if (next) {
      this.lastClaimed = latest + 1;
      bucket.invalidate("_spare/release.json");
    }
    this.isRecovered = !next && !own?.files.length;
    return !this.isRecovered;
  }

  async commit(release: number, moves: readonly Move[]): Promise<void> {
    this.requireNoFailure();
    await this.claimAndFinish(release, moves).catch((error: unknown) => {
      this.bucket.failure = error;
      this.isFailureReported = true;
      throw error;
    });
  }

  /** A claim holds all that is needed to finish it. */
  async needsStaging(): Promise<boolean> {
    return false;
  }

  async close(log?: Pick<Logger, "warn">): Promise<void> {
    const { bucket, state } = this;
    const warn = (cause: string): void => log?.warn(`The next run may repeat some requests. ${cause}`);
    if (!bucket.failure) await state.push().catch((error: unknown) => warn(messageOf(error)));
    for (const path of state.conflicted) warn(`Another writer changed ${withAddresses(path)}, and its version stands.`);
    // A run goes on without its log or its state, but must not pass for a success on a store that will never take them.
    if (bucket.failure instanceof ConditionsError && !this.isFailureReported) throw bucket.failure;
  }

  async isPending(latest: number): Promise<boolean> {
    const claims = await allOf([latest, latest + 1].map((release) => readClaim(this.bucket, release)));
    return claims.some((each) => each?.files.length);
  }

  async isStuck(latest: number): Promise<boolean> {
    const next = await this.bucket.objects.head(claimName(latest + 1));
    return next !== undefined && Date.now() - next.modifiedAt > LONGEST_COMMIT_MS;
  }

  async hold(latest: number): Promise<() => Promise<void>> {
    const name = `${HOLDS}/${latest + 1}-${randomUUID()}`;
    await this.bucket.objects.put(name, Buffer.from("hold\n"));
    return async () => {
      // After a failure the claim may stand, and still needs the hold.
      if (!this.bucket.failure) await this.bucket.objects.delete(name);
    };
  }

  async requireNoHolds(latest: number): Promise<void> {
    const { objects, location } = this.bucket;
    const names = [...(await objects.list(HOLDS)).keys()];
    if (names.some((name) => Number.parseInt(name, 10) > latest)) {
      throw new RoutinePause(
        `A rollback of ${location} was begun, so no data was deleted. Repeat the command after the next release.`,
      );
    }
    await allOf(names.map((name) => objects.delete(`${HOLDS}/${name}`)));
  }

  /** After a failure this writer cannot know what the lake holds, so it does no more. */
  private requireNoFailure(): void {
    if (!this.bucket.failure) return;
    this.isFailureReported = true;
    throw this.bucket.failure;
  }

  private async claimAndFinish(release: number, moves: readonly Move[]): Promise<void> {
    const { bucket } = this;
    const data = moves.filter(({ step }) => step === "data");
    const files = allOf(moves.filter(({ step }) => step !== "data").map((move) => toClaimedFile(bucket, move)));
    const uploads = data.map(async ({ from, to }) => bucket.add(from, to, await hashFile(from)));
    await allOf<unknown>([bucket.requireConditions(), files, this.state.push(), ...uploads]);

    const won = await claim(bucket, release, await files);
    if (!won) {
      await bucket.remove(data.map(({ to }) => to)).catch(() => undefined);
      throw new WriteConflict(bucket.location);
    }
    await finishClaim(bucket, release, won);
  }
}
