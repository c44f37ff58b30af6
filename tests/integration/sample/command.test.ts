import { execSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { CLI, isolatedEnv, queryLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

// Every address in the user's settings leads to this bystander, which must hear nothing.
const bystander = await startSampleServer({ intercept: (_, response) => !!response.writeHead(502).end() });
afterAll(() => bystander.close());
const { origin } = new URL(bystander.openf1Url);
const env = {
  ...isolatedEnv(bystander),
  ...Object.fromEntries(["http_proxy", "HTTP_PROXY", "ALL_PROXY", "F1LAKE_WEBHOOK_URL"].map((name) => [name, origin])),
  // Each of these would stop a command that read it.
  OPENF1_USERNAME: "without a password",
  KAGGLE_API_TOKEN: "not a token",
};
mkdirSync(join(env.HOME, ".kaggle"));
writeFileSync(join(env.HOME, ".kaggle", "kaggle.json"), "not JSON");

const cwd = scratchDir();
const first = await startCli(["sample"], env, { cwd }).done;
const rows = (sql) => queryLake(join(cwd, "sample-data"), sql);
const plainEnv = isolatedEnv(bystander);

test("builds a lake of its own, whatever the user's settings, and says that it is fictional", () => {
  expect(first.code, first.stderr).toBe(0);
  const [winner] = bystander.rows("session_result", 2025077);
  const [{ full_name }] = bystander.rows("drivers", `session_key=2025077&driver_number=${winner.driver_number}`);
  expect(first.stdout).toMatch(
    new RegExp(`2025 Fictional Tessaria Grand Prix[^]* 1  ${full_name} .* 1:\\d\\d\\.\\d{3} `),
  );
  expect(first.stdout).toContain("All of this is fictional");
  expect(bystander.requests).toEqual([]);
  expect(existsSync(env.F1LAKE_DIR)).toBe(false);
});

test("the two sources differ only on a start from the pit lane, and there is a track map and a race to predict", async () => {
  expect(
    await rows("select round, measure, openf1_value, history_value from source_reconciliation where not sources_agree"),
  ).toEqual([{ round: 4, measure: "grid_position", openf1_value: 20, history_value: null }]);
  expect(await rows("select distinct session_key from gold.track_map")).toEqual([{ session_key: 2025077 }]);
  expect(
    await rows("select race_name, count(*) as cars from gold.podium_features where top_3 is null group by all"),
  ).toEqual([{ race_name: "Fictional Quorinia Grand Prix", cars: 20 }]);
});

test("it trains the model, and ends by pointing at a report that is labelled fictional", async () => {
  expect(await rows("select count(*) as cars from gold.podium_predictions where top_3 is null")).toEqual([
    { cars: 20 },
  ]);
  expect(
    await rows(
      "select stage, count(*) as cars from gold.race_forecasts where race_ref = '2025-08' group by all order by all",
    ),
  ).toEqual([
    { stage: "after_qualifying", cars: 20 },
    { stage: "before_qualifying", cars: 20 },
  ]);
  expect(await rows("select max(race_ref) as latest from gold.title_odds")).toEqual([{ latest: "2025-07" }]);
  const index = new URL(first.stdout.trim().split("\n").at(-1).trim());
  expect(index.pathname).toMatch(/\/sample-data\/report\/index\.html$/);
  expect(readFileSync(index, "utf8")).toContain("Fictional sample.");
});

test("the queries that it suggests give rows", () => {
  const queries = first.stdout.split("\n").filter((line) => line.includes("f1lake sql"));
  expect(queries.length).toBeGreaterThan(0);
  for (const line of queries) {
    const command = `${line.replace("npx f1lake", `"${process.execPath}" "${CLI}"`)} --format json`;
    expect(JSON.parse(execSync(command, { cwd, env: plainEnv, encoding: "utf8" })).length).toBeGreaterThan(0);
  }
});

test("its status suggests no command that it would refuse", async () => {
  const { code, stdout } = await startCli(["status", "--dir", "sample-data"], plainEnv, { cwd }).done;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Current\. /);
  expect(stdout).not.toMatch(/f1lake (run|backfill|import)/);
});

test("running it again changes nothing, and real data stays out", async () => {
  const second = await startCli(["sample"], env, { cwd }).done;
  expect(second.stdout).toContain("the lake is unchanged");
  expect(second.stdout).toContain("2025 Fictional Tessaria Grand Prix");
  const real = await startCli(["run", "--dir", "sample-data"], plainEnv, { cwd }).done;
  expect(real).toMatchObject({ code: 2, stderr: expect.stringContaining("holds the fictional sample") });
});
