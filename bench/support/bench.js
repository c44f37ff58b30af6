import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { installPackages, QUIET_TOOLS } from "../../scripts/python-env.js";
import { fictionalFeed, hasRecordings, recordedFeed, serve } from "./feeds.js";
import { measure } from "./measure.js";

const CLI = join(import.meta.dirname, "../../dist/jobs/cli.js");
export const BASELINES = join(import.meta.dirname, "../baselines");
const DEFAULT_REPEATS = 3;
const RUN_ONCE_ABOVE_S = 15;

/** What the cases share: folders, inputs, commands, and the results so far. */
export class Bench {
  measurements = [];
  targets = [];
  notes = [];
  #root = mkdtempSync(join(tmpdir(), "f1lake-bench-"));
  #made = new Map();

  constructor({ repeats, quick, alone }) {
    this.repeats = repeats ?? (quick ? 1 : undefined);
    this.quick = quick;
    this.alone = alone;
    process.on("exit", () => rmSync(this.#root, { recursive: true, force: true }));
  }

  /** A new folder, empty or a copy of another. */
  folder(original) {
    const folder = mkdtempSync(join(this.#root, "d"));
    if (original) cpSync(original, folder, { recursive: true });
    // Otherwise the next commit's own sync would pay for the copy.
    if (original) execFileSync("sync", ["-f", folder]);
    return folder;
  }

  /** Makes an input for the first case that needs it. */
  once(name, make) {
    if (!this.#made.has(name)) this.#made.set(name, make());
    return this.#made.get(name);
  }

  /** Three seasons and the history: the recordings if they are present, and otherwise fictional ones. */
  world() {
    return this.once("world", async () =>
      serve(
        hasRecordings ? recordedFeed() : await fictionalFeed({ seasons: 3, races: 24, laps: 58, earlierSeasons: 28 }),
      ),
    );
  }

  f1lake(lake, args, { server, env, cli = CLI, exitCode } = {}) {
    const url = server?.url ?? "http://127.0.0.1:0/v1";
    const settings = {
      F1LAKE_DIR: lake,
      F1LAKE_OPENF1_URL: url,
      F1LAKE_KAGGLE_URL: url,
      F1LAKE_F1DB_URL: "none",
      F1LAKE_OPENF1_RATE: "10000/s",
    };
    return this.run([process.execPath, cli, ...args], { ...settings, ...env }, exitCode);
  }

  python(script, ...args) {
    return this.run([installPackages("bench"), join(BASELINES, script), ...args]);
  }

  run(command, env = {}, exitCode = 0) {
    const home = this.folder();
    const base = { PATH: process.env.PATH, HOME: home, PYTHONDONTWRITEBYTECODE: "1" };
    return measure(command, { cwd: home, env: { ...base, ...QUIET_TOOLS, ...env }, exitCode });
  }

  async rows(lake, sql) {
    return JSON.parse((await this.f1lake(lake, ["sql", "--format", "json", sql])).stdout);
  }

  /**
   * Runs the contenders in turn, round after round, and returns each one's run of median time. A contender is given a
   * new folder, and returns its measurement.
   */
  async compare(work, contenders) {
    const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, runs: [] }));
    for (let round = 0; round < (this.repeats ?? DEFAULT_REPEATS); round++) {
      for (const { name, run, runs } of entries) {
        if (!this.repeats && runs[0]?.seconds > RUN_ONCE_ABOVE_S) continue;
        const folder = this.folder();
        runs.push({ folder, ...(await run(folder)) });
        process.stderr.write(`${work}, ${name}: ${runs.at(-1).seconds.toFixed(2)} s\n`);
      }
    }
    return entries.map(({ name, runs }) => {
      const sorted = runs.toSorted((a, b) => a.seconds - b.seconds);
      const median = { ...sorted[sorted.length >> 1], megabytes: Math.max(...runs.map((run) => run.megabytes)) };
      this.measurements.push({ work, name, ...median, times: sorted.map((run) => run.seconds) });
      return median;
    });
  }

  /** `unit` follows both numbers, as in "3 s" or "20 times faster". */
  target(work, { atMost, atLeast, measured, unit }) {
    const isMet = atMost === undefined ? measured >= atLeast : measured <= atMost;
    const bound = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`;
    this.targets.push({ work, bound, measured, unit, isMet });
  }

  async close() {
    (await this.#made.get("world"))?.close();
  }
}

/** Reads a baseline's answer, outside any timing. */
export async function queryDuckDB(sql, file = ":memory:") {
  const instance = await DuckDBInstance.create(file, { autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  try {
    const rows = (await connection.runAndReadAll(sql)).getRowObjectsJS();
    return JSON.parse(JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** Throws unless both have rows, and the same ones. Numbers may differ by `tolerance`. */
export function assertAgree(what, ours, theirs, tolerance = 0) {
  if (ours.length === 0 || ours.length !== theirs.length) {
    throw new Error(`The answers differ on ${what}: ${ours.length} rows against ${theirs.length}.`);
  }
  const alike = (a, b) => a === b || (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= tolerance);
  const at = ours.findIndex((row, at) => Object.keys(row).some((name) => !alike(row[name], theirs[at][name])));
  if (at >= 0) {
    throw new Error(
      `The answers differ on ${what}: ${JSON.stringify(ours[at])} against ${JSON.stringify(theirs[at])}.`,
    );
  }
}
