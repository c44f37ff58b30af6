import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { startAssistant } from "../../support/assistant.js";
import { cliLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

const server = await startSampleServer({
  races: 1,
  drivers: 6,
  laps: 12,
  sessions: ["Race"],
  earlierSeasons: 1,
  earlierRaces: 1,
  now: Date.now,
});
const tables = scratchDir();
const lake = cliLake(server, { F1LAKE_PIPELINE: tables });
const POINTS = "select driver_name, points from grand_prix_results where season = 2025 order by points desc";
let assistant;

beforeAll(async () => {
  writeFileSync(join(tables, "race_overtakes.sql"), "-- description: My own count of passes.\nselect 3 as passes");
  await lake.ok("run");
  writeFileSync(join(lake.env.HOME, "guests.csv"), "guest\nquince\n");
  await lake.ok("import", join(lake.env.HOME, "guests.csv"), "--as", "guests");
  assistant = await startAssistant(lake.env);
});
afterAll(() => Promise.all([assistant?.close(), server.close()]));

test("the instructions' examples give rows, and every table that they name can be queried", async () => {
  const instructions = assistant.client.getInstructions();
  expect(instructions.split(/\s+/).length).toBeLessThan(1500);
  const examples = [...instructions.matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);
  expect(examples).toHaveLength(3);
  for (const sql of examples) expect((await assistant.lines(sql)).length, sql).toBeGreaterThan(3);
  const named = [...new Set(instructions.match(/\b(gold|silver)\.\w+/g))];
  expect(named).toContain("gold.builtin_race_overtakes");
  expect(await assistant.lines(named.map((name) => `(select count(*) from ${name})`).join(" union all "))).toHaveLength(
    named.length,
  );
  expect((await assistant.call("find_tables")).text).toContain(instructions);
});

test("a user's table keeps its name, and the built-in one is found beside it", async () => {
  expect(await assistant.lines("from race_overtakes")).toEqual(["3"]);
  expect((await assistant.call("describe_table", { table: "race_overtakes" })).text).toMatch(
    /^gold\.race_overtakes \(1 row\)\nMy own count of passes\..*\n- passes INTEGER/s,
  );
  expect((await assistant.call("find_tables", { words: "who passed whom" })).text).toMatch(
    /^gold\.builtin_race_overtakes/,
  );
});

test.each([
  ["pit stops", /^gold\.race_pit_stops/],
  ["fastest pit stop ever", /^gold\.race_pit_stops/],
  ["calendar of the next race", /silver\.race_calendar/],
  ["guests", /^silver\.guests \(1 row\)/],
  ["zzz", /^No table matches/],
])("find_tables answers %s", async (words, found) => {
  expect((await assistant.call("find_tables", { words })).text).toMatch(found);
});

test("an imported file is named without its folder", async () => {
  expect(await assistant.lines("select source_url from bronze.loads where slice = 'guests'")).toEqual([
    "file:guests.csv",
  ]);
});

test("a chart comes back as a picture, and no file is written", async () => {
  const before = readdirSync(lake.env.HOME, { recursive: true });
  const { content } = await assistant.call("chart", { sql: POINTS, title: "Points" });
  expect(content[0]).toMatchObject({ type: "image", mimeType: "image/png" });
  expect(Buffer.from(content[0].data, "base64").toString("latin1", 1, 4)).toBe("PNG");
  expect(content[1].text).toMatch(/^Drew 6 rows/);
  expect(readdirSync(lake.env.HOME, { recursive: true })).toEqual(before);
  expect((await assistant.call("chart", { sql: POINTS, x: "pints" })).text).toMatch(/no column pints/);
  expect((await assistant.call("chart", { sql: "select range, 1 from range(5001)" })).text).toMatch(
    /at most 5,000 rows/,
  );
});

test("a table that goes stale is marked by every tool, with no folder's name", async () => {
  expect((await assistant.call("status")).text).toMatch(/The newest race is the 2025 .*\nRelease \d/s);
  writeFileSync(join(tables, "race_overtakes.sql"), "select nonsense from gold.stints");
  expect((await lake.run("run")).code).not.toBe(0);
  const sql = "select 'all' as cars, passes from race_overtakes";
  for (const [tool, input] of [
    ["query", { sql }],
    ["chart", { sql }],
    ["describe_table", { table: "race_overtakes" }],
    ["find_tables", { words: "overtakes" }],
    ["status", {}],
  ]) {
    const { text, isError } = await assistant.call(tool, input);
    expect({ text, isError }, tool).toEqual({
      text: expect.stringMatching(/gold\.race_overtakes (is|\(1 row,) stale/),
      isError: false,
    });
    expect(text).not.toContain("f1lake-test");
  }
  expect((await assistant.query(POINTS)).text).not.toContain("stale");
  const errors = await assistant.lines("select errors from ops.runs where status = 'failed'");
  expect(errors.join()).toMatch(/"race_overtakes\.sql/);
});

test("no other command loads the protocol's SDK", async () => {
  const loaded = async (...args) => (await startCli(args, { ...lake.env, NODE_DEBUG: "esm" }).done).stderr;
  const sdk = "node_modules/@modelcontextprotocol";
  const logs = await Promise.all([loaded("mcp"), loaded("sql", "select 1"), loaded("--help")]);
  expect(logs.map((log) => log.includes(sdk))).toEqual([true, false, false]);
});
