import { readdirSync } from "node:fs";
import { join } from "node:path";
import { hashFile } from "../../dist/lake/store/hash.js";

/** Hashing cannot be turned off, so its cost is the time to hash every file of the run's lake, against the run's. */
export async function hashingShare(bench, work, { folder, seconds }) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const started = performance.now();
  for (const { parentPath, name } of files) await hashFile(join(parentPath, name));
  const measured = (100 * (performance.now() - started)) / (1000 * seconds);
  bench.target(`Hashing the whole lake, against ${work}`, { atMost: 5, measured, unit: "% of the time" });
}
