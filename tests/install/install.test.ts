import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startSampleServer } from "../../sample/server.js";
import { isolatedEnv } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";

const CHECKOUT = resolve(import.meta.dirname, "../..");
const RACE = 2025017;
const { version, devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
// npm tells its scripts where the checkout is, and a nested npm would believe it.
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|userconfig)$)|NODE_ENV$)/.test(name)),
);

async function run(cwd, [program, ...args], env = USER_ENV) {
  try {
    return (await promisify(execFile)(program, args.map(String), { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** The files that a commit of the checkout would hold, and nothing built. */
async function copyOfSource() {
  const copy = scratchDir();
  const listed = await run(CHECKOUT, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const path of listed.split("\0").filter((path) => path && existsSync(join(CHECKOUT, path)))) {
    cpSync(join(CHECKOUT, path), join(copy, path));
  }
  return copy;
}

const SOURCES = {
  async "npm pack's tarball"(source) {
    symlinkSync(join(CHECKOUT, "node_modules"), join(source, "node_modules"));
    await run(source, ["npm", "pack"]);
    return join(source, `f1lake-${version}.tgz`);
  },
  async "a git URL"(source) {
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Everything"]])
      await run(source, ["git", ...args]);
    return `git+file://${source}`;
  },
};

const server = await startSampleServer({ races: 2, drivers: 6, laps: 8, earlierSeasons: 1, earlierRaces: 2 });
afterAll(() => server.close());

describe.each(Object.keys(SOURCES))("installed from %s", (name) => {
  const project = scratchDir();
  const env = isolatedEnv(server, "data");
  const bin = (program, ...args) => run(project, [join(project, "node_modules/.bin", program), ...args], env);
  const laps = new Set(server.rows("laps", RACE).map((lap) => `${lap.driver_number} ${lap.lap_number}`)).size;

  beforeAll(async () => {
    const source = await copyOfSource();
    const tools = ["typescript", "@types/node"].map((tool) => `${tool}@${devDependencies[tool]}`);
    writeFileSync(join(project, "package.json"), "{}");
    const quietly = ["--prefer-offline", "--no-audit", "--no-fund"];
    await run(project, ["npm", "install", ...quietly, await SOURCES[name](source), ...tools]);
    rmSync(source, { recursive: true });
  });

  test("it holds the program and Spark's driver, and no tests", async () => {
    expect(await bin("f1lake", "--version")).toBe(`${version}\n`);
    const files = readdirSync(join(project, "node_modules/f1lake"), { recursive: true });
    expect(files).toContain("dist/pipelines/spark/spark_driver.py");
    expect(files.filter((path) => /^(tests|bench)\b|__pycache__/.test(path))).toEqual([]);
  });

  test("it runs the sample", async () => {
    expect(await bin("f1lake", "sample")).toContain("Fictional");
    const found = await bin("f1lake", "sql", "--dir", "sample-data", "--format", "json", "from gold.race_pace");
    expect(JSON.parse(found).length).toBeGreaterThan(20);
  });

  test("it runs a backfill", async () => {
    await bin("f1lake", "backfill", "--session", RACE);
    const found = await bin("f1lake", "sql", "--format", "json", "select count(*) as laps from enriched_laps");
    expect(JSON.parse(found)).toEqual([{ laps }]);
  });

  test("a program compiles against its types, and adds a table to that lake", async () => {
    cpSync(join(import.meta.dirname, "consumer.mts"), join(project, "consumer.mts"));
    await bin("tsc", "--strict", "--module", "nodenext", "--target", "es2022", "--types", "node", "consumer.mts");
    expect(JSON.parse(await run(project, [process.execPath, "consumer.mjs"], env))).toEqual({ errors: [], laps });
  });
});
