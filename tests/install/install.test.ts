import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startSampleServer } from "../../sample/server.js";
import { TOOLS_DIR } from "../../scripts/python-env.js";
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

const QUIETLY = ["--prefer-offline", "--no-audit", "--no-fund"];

/** Settings under which `npm` is npm 12, on a Node that it supports. */
async function withNpm12() {
  const home = join(TOOLS_DIR, "npm-12");
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, "package.json"), "{}");
  await run(home, ["npm", "install", ...QUIETLY, "--ignore-scripts", "npm@12", `node-linux-${process.arch}@24`]);
  const env = { ...USER_ENV, PATH: `${join(home, "node_modules/.bin")}:${USER_ENV.PATH}` };
  expect(await run(home, ["npm", "--version"], env)).toMatch(/^12\./);
  return env;
}

/** Each gives the command that installs it, and that command's settings. */
const SOURCES = {
  async "npm pack's tarball"(source) {
    // A link would not do: npm packs only the bundled packages that lie inside the folder.
    await run(source, ["cp", "-a", join(CHECKOUT, "node_modules"), "."]);
    await run(source, ["npm", "pack"]);
    return [["npm", "install", join(source, `f1lake-${version}.tgz`)], USER_ENV];
  },
  async "a git URL, by the README's command on npm 12"(source) {
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Everything"]])
      await run(source, ["git", ...args]);
    const [, command] = /`(npm install [^`]*GIT_URL)`/.exec(readFileSync(join(CHECKOUT, "README.md"), "utf8"));
    return [command.split(" ").map((word) => word.replace("GIT_URL", `git+file://${source}`)), await withNpm12()];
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
    const [install, settings] = await SOURCES[name](source);
    await run(project, [...install, ...QUIETLY, ...tools], settings);
    rmSync(source, { recursive: true });
  });

  test("it holds the program and Spark's driver, and no tests", async () => {
    expect(await bin("f1lake", "--version")).toBe(`${version}\n`);
    const files = readdirSync(join(project, "node_modules/f1lake"), { recursive: true });
    expect(files).toContain("dist/pipelines/spark/spark_driver.py");
    expect(files.filter((path) => /^(tests|bench)\b|__pycache__/.test(path))).toEqual([]);
  });

  test("it brings the AWS SDK at the lock file's versions, which all run on Node 20", async () => {
    const { packages } = JSON.parse(readFileSync(join(CHECKOUT, "package-lock.json"), "utf8"));
    const paths = Object.keys(packages).filter((path) => /@(aws-sdk|aws|smithy)\//.test(path));
    expect(paths).toContain("node_modules/@smithy/core");
    for (const path of paths) {
      const installed = JSON.parse(readFileSync(join(project, "node_modules/f1lake", path, "package.json"), "utf8"));
      expect(installed.version, path).toBe(packages[path].version);
      expect(Number(/\d+/.exec(installed.engines?.node ?? "0")), path).toBeLessThanOrEqual(20);
    }
    // The SDK loads, and finds nothing at the tests' closed port.
    await expect(bin("f1lake", "status", "--dir", "s3://bucket/f1")).rejects.toThrow("The store did not answer");
  });

  test("it runs the sample", async () => {
    expect(await bin("f1lake", "sample")).toContain("Fictional");
    const found = await bin("f1lake", "sql", "--dir", "sample-data", "--format", "json", "from gold.race_pace");
    expect(JSON.parse(found).length).toBeGreaterThan(20);
  });

  test("it draws a picture, and carries the font's licence", async () => {
    await bin(
      "f1lake",
      "chart",
      "--dir",
      "sample-data",
      "select driver_code, points from season_drivers",
      "-o",
      "a.png",
    );
    expect(readFileSync(join(project, "a.png")).readUInt32BE(16)).toBe(1600);
    const licences = join(project, "node_modules/f1lake/dist/report/bundle/picture/licences.txt");
    expect(readFileSync(licences, "utf8")).toContain("SIL Open Font License");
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
