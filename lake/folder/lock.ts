import { realpath } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import * as z from "zod";
import { LakeError, messageOf, TryLaterError } from "../../common/errors.js";
import { literal } from "../../common/sql-text.js";
import { type Database, isLockConflict } from "../duckdb/database.js";
import { LongLockError } from "../store/committer.js";
import { isSystemError } from "../store/damage.js";
import {
  copyIfPresent,
  exists,
  linkIfAbsent,
  makeFolder,
  readJsonIfValid,
  remove,
  withPartial,
  writeUnsynced,
} from "../store/durable-file.js";
import { isAlive } from "../store/processes.js";

const holderSchema = z.object({ pid: z.number(), host: z.string(), command: z.string(), since: z.string() });

/** A season with its telemetry takes less at OpenF1's rate limit. */
const LONGEST_LOCK_HOURS = 2;

/** The system's lock belongs to a whole process, so it cannot tell two writers in one process apart. */
const heldHere = new Set<string>();

/** Names the writer that has the lock. */
export function holderPath(root: string): string {
  return join(root, "_state", "writer.json");
}

/**
 * Makes this process the lake's only writer, or fails at once. Returns the function that lets go.
 *
 * Node has no file locks, but DuckDB takes one on a database it attaches. The system drops it when the process dies, so
 * a crash leaves nothing to time out, and a reused process id cannot be mistaken for a live writer.
 */
export async function lockLake(db: Database, root: string, command: string): Promise<() => Promise<void>> {
  const path = join(root, "_state", "writer.lock");
  await makeFolder(dirname(path));
  const identity = await realpath(root);
  if (heldHere.has(identity)) throw await busy(root);
  heldHere.add(identity);
  try {
    await takeLock(db, path);
  } catch (error) {
    heldHere.delete(identity);
    if (isLockConflict(error)) throw await busy(root, /PID (\d+)/.exec(messageOf(error))?.[1]);
    if (!/^[\w ]+ Error/.test(messageOf(error))) throw error;
    throw new LakeError(`Cannot lock the lake (${messageOf(error)}). Check that you may write to ${path}.`);
  }
  const holder = { pid: process.pid, host: hostname(), command, since: new Date().toISOString() };
  // The name is a courtesy. A full disk must not lock out `vacuum`, which is the cure.
  await writeUnsynced(holderPath(root), JSON.stringify(holder)).catch(() => undefined);
  return async () => {
    await remove(holderPath(root)).catch(() => undefined);
    // A result that is not yet collected keeps a closed database alive, and would keep the lock with it.
    await db.threads.withoutSwitching(() => db.run("detach writer_lock")).catch(() => undefined);
    heldHere.delete(identity);
  };
}

async function takeLock(db: Database, path: string): Promise<void> {
  // Made under another name, since a crash halfway would leave a file that DuckDB refuses to open.
  const make = (place: (from: string, to: string) => Promise<unknown>): Promise<unknown> =>
    withPartial(path, async (partial) => {
      await db.run(`attach ${literal(partial)} as new_lock (type duckdb); detach new_lock`);
      await place(partial, path);
    });
  const attach = (): Promise<void> => db.run(`attach ${literal(path)} as writer_lock (type duckdb)`);
  if (!(await exists(path))) await make(linkIfAbsent);
  await attach().catch(async (error: unknown) => {
    if (isLockConflict(error) || isSystemError(error)) throw error;
    // Mended in place, so that two writers who both find it damaged still contend for one file.
    await make(copyIfPresent);
    await attach();
  });
}

/** Says so if a writer that is still there has had the lock for too long. One that was killed leaves its name behind. */
export async function describeLongLock(root: string): Promise<string | undefined> {
  const holder = await readJsonIfValid(holderPath(root), holderSchema);
  if (!holder || (holder.host === hostname() && !isAlive(holder.pid))) return undefined;
  if (Date.now() - Date.parse(holder.since) < LONGEST_LOCK_HOURS * 3_600_000) return undefined;
  return `${nameOf(holder)} has held the lock on ${root} for over ${LONGEST_LOCK_HOURS} hours, so no run can fetch anything. Unless it is a long backfill, end it.`;
}

async function busy(root: string, pid = "unknown"): Promise<TryLaterError> {
  const tooLong = await describeLongLock(root);
  if (tooLong) return new LongLockError(tooLong);
  const holder = await readJsonIfValid(holderPath(root), holderSchema);
  return new TryLaterError(
    `${holder ? nameOf(holder) : `Another f1lake (pid ${pid})`} is writing to ${root}. Try again when it has finished.`,
  );
}

function nameOf({ command, pid, host, since }: z.infer<typeof holderSchema>): string {
  return `\`f1lake ${command}\` (pid ${pid} on ${host}, since ${since})`;
}
