import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { startSampleServer } from "../../sample/server.js";
import { installPackages } from "../../scripts/python-env.js";
import { cliLake } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";

const [, LINES] = /```python\n(.*?)```/s.exec(readFileSync("docs/other-engines.md", "utf8"));
/** One Python process runs the manual's last line again after each run, as a notebook would. */
const NOTEBOOK = `${LINES}
import json
while True:
    print(json.dumps([type(laps).__name__, len(laps), str(query("from enriched_laps").started_at.dt.tz)]), flush=True)
    input()
    ${LINES.trimEnd().split("\n").at(-1)}
`;

test("the manual's Python gives a DataFrame by a bare table name, and fresh rows after a run", async () => {
  const server = await startSampleServer({ races: 2, drivers: 4, laps: 6, sessions: ["Race"], now: Date.now });
  onTestFinished(() => server.close());
  const cwd = scratchDir();
  const lake = cliLake(server, { F1LAKE_DIR: join(cwd, "data") });
  const loadRace = async (at) => {
    await lake.ok("backfill", "--session", server.rows("sessions")[at].session_key);
    return (await lake.rows("from gold.race_laps")).length;
  };

  const first = await loadRace(0);
  const env = { PATH: process.env.PATH, HOME: cwd, TZ: "Asia/Tokyo" };
  const python = spawn(installPackages("tests"), ["-c", NOTEBOOK], { cwd, env, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void python.kill());
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  const answer = async () => JSON.parse((await answers.next()).value);
  expect(await answer()).toEqual(["DataFrame", first, "UTC"]);

  const second = await loadRace(1);
  python.stdin.write("\n");
  expect(second).toBeGreaterThan(first);
  expect(await answer()).toEqual(["DataFrame", second, "UTC"]);
});
