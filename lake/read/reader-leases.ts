import { createHash, randomUUID } from "node:crypto";
import { existsSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { listFolder } from "../store/durable-file.js";
import { isAlive } from "../store/processes.js";

// A reader writes nothing in the lake, so it leaves word for `vacuum` in the system's temporary folder.

const held = new Set<string>();
process.once("exit", () => {
  for (const path of held) rmSync(path, { force: true });
});

function prefixFor(root: string): string {
  return `f1lake-reader-${createHash("sha256")
    .update(existsSync(root) ? realpathSync(root) : root)
    .digest("hex")
    .slice(0, 16)}-`;
}

/** Marks a release as being read. Returns the function that ends the lease. */
export function leaseRelease(root: string, release: number): () => void {
  const path = join(tmpdir(), `${prefixFor(root)}${process.pid}-${release}-${randomUUID()}`);
  try {
    writeFileSync(path, "", { flag: "wx" });
  } catch {
    // The retention period still protects this reader.
    return () => undefined;
  }
  held.add(path);
  return () => {
    held.delete(path);
    rmSync(path, { force: true });
  };
}

/** The oldest release that a live process on this machine is reading, or Infinity. */
export async function oldestLeasedRelease(root: string): Promise<number> {
  const prefix = prefixFor(root);
  const leases = (await listFolder(tmpdir())).filter((name) => name.startsWith(prefix));
  const live = leases
    .map((name) => name.slice(prefix.length).split("-").map(Number))
    .filter(([pid = 0]) => isAlive(pid));
  return Math.min(...live.map(([, release]) => release || Infinity));
}
