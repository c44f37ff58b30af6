import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { setAddress } from "../store/addresses.js";
import { hashOf } from "../store/hash.js";
import { isAlive } from "../store/processes.js";

const made = new Set<string>();
process.once("exit", () => {
  for (const path of made) discard(path);
});

/**
 * Where one reader or writer of a bucket keeps its files, laid out as the lake is. They are links to the cache's, so
 * emptying the cache takes nothing from a query under way.
 */
export class WorkingFolder {
  private readonly prefix = `f1lake-work-${hashOf(hostname()).slice(0, 8)}-`;
  readonly path = join(tmpdir(), `${this.prefix}${process.pid}-${randomUUID()}`);

  constructor(location: string) {
    setAddress(this.path, location);
  }

  /** Also clears away the folders of processes that were killed. */
  make(): void {
    if (made.has(this.path)) return;
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    made.add(this.path);
    for (const name of readdirSync(tmpdir()).filter((each) => each.startsWith(this.prefix))) {
      if (!isAlive(Number.parseInt(name.slice(this.prefix.length), 10))) discard(join(tmpdir(), name));
    }
  }

  remove(): void {
    if (made.delete(this.path)) discard(this.path);
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // It is another user's, or still open. A later process tries again.
  }
}
