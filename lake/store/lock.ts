import { randomUUID } from "node:crypto";
import { mkdir, realpath, rm, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname } from "node:path";
import type { DuckDBInstance } from "@duckdb/node-api";
import { z } from "zod";
import { LakeError, messageOf, TryLaterError } from "../../common/errors.js";
import { duckdb } from "../duckdb/client.js";
import { OFFLINE } from "../duckdb/database.js";
import { claimName, exists, readHint, syncFile } from "./durable-file.js";
import type { Layout } from "./layout.js";

const holderSchema = z.object({ pid: z.number(), host: z.string(), command: z.string(), since: z.string() });
const OPTIONS = { ...OFFLINE, threads: "1" };
const LOCK_CONFLICT = /could not set lock|being used by another process|already open in/i;

/** The system's lock belongs to a whole process, so it cannot tell two writers in one process apart. */
const heldHere = new Set<string>();

/**
 * Makes this process the lake's only writer, or fails at once. Returns the function that lets go.
 *
 * Node has no file locks, but DuckDB takes one on a database it opens. The system drops it when the process dies, so
 * a crash leaves nothing to time out, and a reused process id cannot be mistaken for a live writer.
 */
export async function lockLake(layout: Layout, command: string): Promise<() => Promise<void>> {
  const path = layout.state("writer.lock");
  await mkdir(dirname(path), { recursive: true });
  const identity = await realpath(layout.root);
  if (heldHere.has(identity)) throw await busy(layout);
  heldHere.add(identity);
  try {
    const lock = await openLockFile(layout, path);
    const holder = { pid: process.pid, host: hostname(), command, since: new Date().toISOString() };
    // The name is a courtesy. A full disk must not lock out `vacuum`, which is the cure.
    await writeFile(layout.state("writer.json"), JSON.stringify(holder)).catch(() => undefined);
    return async () => {
      await rm(layout.state("writer.json"), { force: true }).finally(() => {
        lock.closeSync();
        heldHere.delete(identity);
      });
    };
  } catch (error) {
    heldHere.delete(identity);
    throw error;
  }
}

async function openLockFile(layout: Layout, path: string): Promise<DuckDBInstance> {
  if (!(await exists(path))) {
    // Made under another name, since a crash halfway would leave a file that DuckDB refuses to open.
    const partial = `${path}.${randomUUID()}.partial`;
    (await duckdb.DuckDBInstance.create(partial, OPTIONS)).closeSync();
    await syncFile(partial);
    await claimName(partial, path);
    await rm(partial, { force: true });
  }
  try {
    return await duckdb.DuckDBInstance.create(path, OPTIONS);
  } catch (error) {
    if (LOCK_CONFLICT.test(messageOf(error))) throw await busy(layout, /PID (\d+)/.exec(messageOf(error))?.[1]);
    throw new LakeError(
      `Cannot lock the lake (${messageOf(error)}). Check that you may write to it; if ${path} is damaged, delete it.`,
    );
  }
}

async function busy(layout: Layout, pid = "unknown"): Promise<TryLaterError> {
  const holder = await readHint(layout.state("writer.json"), holderSchema);
  const who = holder
    ? `\`f1lake ${holder.command}\` (pid ${holder.pid} on ${holder.host}, since ${holder.since})`
    : `Another f1lake (pid ${pid})`;
  return new TryLaterError(`${who} is writing to ${layout.root}. Try again when it has finished.`);
}
