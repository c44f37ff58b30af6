import { readFile } from "node:fs/promises";
import type { Logger } from "pino";
import { LakeError, messageOf } from "../../common/errors.js";
import type { BucketStore } from "../bucket/bucket-store.js";
import { claim, claimName, finishClaim, readClaim, requireConditions, toClaimedFile } from "../bucket/claims.js";
import { LostRace } from "../bucket/faults.js";
import { allOf } from "../bucket/objects.js";
import { SharedState } from "../bucket/shared-state.js";
import type { Database } from "../duckdb/database.js";
import { latestRelease, type Release } from "../read/releases.js";
import { hashFile } from "../store/hash.js";
import type { Layout } from "../store/layout.js";
import type { Move } from "./pending-commit.js";
import type { Publisher } from "./publisher.js";

/** In a bucket nobody holds a lock: writers race to claim each release, and the loser stops. */
export class BucketPublisher implements Publisher {
  private readonly state: SharedState;
  private conditionsHold: Promise<void> | undefined;

  constructor(
    private readonly db: Database,
    private readonly layout: Layout,
    private readonly bucket: BucketStore,
    private readonly log?: Pick<Logger, "warn">,
  ) {
    this.state = new SharedState(bucket);
    bucket.folder.make();
  }

  async start(): Promise<{ release: Release | undefined; recovered: boolean }> {
    // Before the release is chosen, or the state might speak of loads that the release lacks.
    await this.state.pull();
    const found = await this.finishClaims();
    if (!found.release) await this.requireConditions();
    return found;
  }

  /** After a failure this writer cannot know what the lake holds, so it does no more. */
  async resume(): Promise<boolean> {
    if (this.bucket.failure) throw this.bucket.failure;
    return false;
  }

  async publish(release: number, moves: readonly Move[]): Promise<void> {
    await this.resume();
    await this.claimAndFinish(release, moves).catch((error: unknown) => {
      this.bucket.failure = error;
      throw error;
    });
  }

  async needsStaging(): Promise<boolean> {
    return false;
  }

  async close(): Promise<void> {
    this.db.close();
    if (!this.bucket.failure) {
      await this.state
        .push()
        .catch((error: unknown) => this.log?.warn(`The next run may repeat some requests: ${messageOf(error)}`));
    }
    await this.bucket.close();
  }

  private async claimAndFinish(release: number, moves: readonly Move[]): Promise<void> {
    const { bucket, layout } = this;
    const data = moves.filter(({ step }) => step === "data");
    const describing = allOf(
      moves
        .filter(({ step }) => step !== "data")
        .map(async ({ step, from, to }) => toClaimedFile(bucket, step, layout.nameOf(to), await readFile(from))),
    );
    const uploads = data.map(async ({ from, to }) => bucket.add(from, to, await hashFile(from)));
    await allOf<unknown>([this.requireConditions(), describing, this.state.push(), ...uploads]);

    const won = await claim(bucket, release, await describing);
    if (!won) {
      await bucket.remove(data.map(({ to }) => to)).catch(() => undefined);
      throw new LostRace(layout.location);
    }
    await finishClaim(bucket, release, won);
    for (const { to } of moves) bucket.forget(to);
  }

  /** The latest release's claim counts too: its spare copies come after it. */
  private async finishClaims(recovered = false): Promise<{ release: Release | undefined; recovered: boolean }> {
    const { bucket, layout } = this;
    const release = await latestRelease(layout);
    const latest = release?.release ?? 0;
    const [own, next] = await allOf([latest, latest + 1].map((number) => readClaim(bucket, number)));
    if (!own?.files.length && !next) return { release, recovered };
    if (own?.files.length) await finishClaim(bucket, latest, own);
    if (next?.files.length) await finishClaim(bucket, latest + 1, next);
    for (const path of [layout.spareRelease, layout.spareBronze]) bucket.forget(path);
    if (next && ((await latestRelease(layout))?.release ?? 0) <= latest) {
      throw new LakeError(
        `${layout.location}/${claimName(latest + 1)} belongs to a release that is gone. Restore the release, or delete that object and the later ones beside it.`,
      );
    }
    return this.finishClaims(recovered || Boolean(own?.files.length || next?.files.length));
  }

  private requireConditions(): Promise<void> {
    this.conditionsHold ??= requireConditions(this.bucket);
    return this.conditionsHold;
  }
}
