import type { Logger } from "pino";
import { RoutinePause, TryLaterError } from "../../common/errors.js";
import type { Database } from "../duckdb/database.js";

/** In this order, each stored before the next, so that nothing ever points at a file that is not there. */
export const STEPS = ["data", "log", "checkpoint", "pointer", "release", "spare"] as const;

/** A staged file, and its place in the lake. */
export interface Move {
  readonly step: (typeof STEPS)[number];
  readonly from: string;
  readonly to: string;
}

/** Every other file of a commit is new, and never changes. */
export function replacesFile({ step }: Move): boolean {
  return step === "pointer" || step === "spare";
}

/** No commit that is under way is this old. */
export const LONGEST_COMMIT_MS = 10 * 60_000;

export class WriteConflict extends RoutinePause {
  constructor(location: string) {
    super(`Another writer changed ${location} first. Nothing is lost: repeat the command.`);
  }
}

/** Another writer has kept this one out for so long that somebody should look. */
export class LongLockError extends TryLaterError {}

/** How a store takes a commit whole, and keeps writers apart. `latest` is the last release that the caller knows. */
export interface Committer {
  /** Whether `open` keeps other writers out. Otherwise they race, and the loser gets a `WriteConflict`. */
  readonly isExclusive: boolean;

  /** Makes this process a writer, until `close`. `db` must stay open as long. */
  open(db: Database, command: string): Promise<void>;
  /** Finishes a commit that was cut short. Returns whether the lake may have moved on from `latest`. */
  recover(latest: number): Promise<boolean>;
  commit(release: number, moves: readonly Move[]): Promise<void>;
  /** Whether a commit that was cut short still needs its staged files. */
  needsStaging(): Promise<boolean>;
  close(log?: Pick<Logger, "warn">): Promise<void>;

  /** Whether a commit has passed its point of no return and is not finished. */
  isPending(latest: number): Promise<boolean>;
  /** Likewise, and no writer is at work on it. */
  isStuck(latest: number): Promise<boolean>;

  /** Where writers take a lock: a sentence if one has held it for too long. */
  describeLongLock?(): Promise<string | undefined>;

  /** Keeps other writers from deleting old files until the next release. Returns the function that ends that sooner. */
  hold(latest: number): Promise<() => Promise<void>>;
  /** Throws if another writer has a hold. */
  requireNoHolds(latest: number): Promise<void>;
}
