import { isInFuture } from "../../common/clock.js";
import type { Database } from "../duckdb/database.js";
import { type Committer, LONGEST_COMMIT_MS, type Move } from "../store/committer.js";
import { exists, statIfPresent } from "../store/durable-file.js";
import { describeLongLock, holderPath, lockLake } from "./lock.js";
import { finishPendingCommit, pendingCommitPath, publishMoves } from "./pending-commit.js";

/** On a disk, one writer at a time has the lock, and a commit is a list of files to link into place. */
export class FolderCommitter implements Committer {
  readonly isExclusive = true;
  private unlock: (() => Promise<void>) | undefined;

  constructor(private readonly root: string) {}

  async open(db: Database, command: string): Promise<void> {
    this.unlock = await lockLake(db, this.root, command);
  }

  recover(): Promise<boolean> {
    return finishPendingCommit(this.root);
  }

  commit(_release: number, moves: readonly Move[]): Promise<void> {
    return publishMoves(this.root, moves);
  }

  needsStaging(): Promise<boolean> {
    return this.isPending();
  }

  async close(): Promise<void> {
    await this.unlock?.();
    this.unlock = undefined;
  }

  isPending(): Promise<boolean> {
    return exists(pendingCommitPath(this.root));
  }

  async isStuck(): Promise<boolean> {
    const pending = await statIfPresent(pendingCommitPath(this.root));
    const isRecent = pending && !isInFuture(pending.mtimeMs) && Date.now() - pending.mtimeMs <= LONGEST_COMMIT_MS;
    // A writer that was killed leaves its name behind.
    const isUnderWay = !pending || (isRecent && (await exists(holderPath(this.root))));
    // The writer may have finished and gone between the two looks.
    return !isUnderWay && this.isPending();
  }

  describeLongLock(): Promise<string | undefined> {
    return describeLongLock(this.root);
  }

  /** The lock is hold enough. */
  async hold(): Promise<() => Promise<void>> {
    return async () => {};
  }

  async requireNoHolds(): Promise<void> {}
}
