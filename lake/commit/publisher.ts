import type { Database } from "../duckdb/database.js";
import { latestRelease, type Release } from "../read/releases.js";
import { exists } from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";
import { lockLake } from "../store/lock.js";
import { finishPendingCommit, type Move, publishMoves } from "./pending-commit.js";
import { requireBronzeFolder } from "./spare-copies.js";

/** How one writer's commits reach a lake whole, and stay apart from another's. */
export interface Publisher {
  /** Finishes what an interrupted writer left. */
  start(): Promise<{ release: Release | undefined; recovered: boolean }>;
  /** Before each draft. Returns whether it finished a commit of this writer's that had failed halfway. */
  resume(): Promise<boolean>;
  publish(release: number, moves: readonly Move[]): Promise<void>;
  /** Whether an unfinished commit needs the staged files. */
  needsStaging(): Promise<boolean>;
  /** It closes the database too. */
  close(): Promise<void>;
}

/** On a disk, one writer at a time holds a lock. */
export async function folderPublisher(db: Database, layout: Layout, command: string): Promise<Publisher> {
  const unlock = await lockLake(db, layout, command);
  return {
    async start() {
      const before = await latestRelease(layout);
      await requireBronzeFolder(layout, before);
      const recovered = await finishPendingCommit(layout);
      return { release: recovered ? await latestRelease(layout) : before, recovered };
    },
    resume: () => finishPendingCommit(layout),
    publish: (_, moves) => publishMoves(layout, moves),
    needsStaging: () => exists(layout.pendingCommit),
    close: unlock,
  };
}
