import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { unzipLake } from "../../support/unzip.js";
import { journey, texts } from "../report/browser.js";
import { readSvg } from "./svg.js";

const [EARLIER, LATER] = [2024017, 2025017];
const COLOURS = { [EARLIER]: ["aa0000", "006600"], [LATER]: ["0000aa", "663399"] };
const server = await startSampleServer({ seasons: 2, races: 2, drivers: 4, laps: 6, faults: false });
afterAll(() => server.close());
server.revise = (endpoint, key, rows) => {
  if (endpoint !== "drivers" || !COLOURS[key]) return rows;
  const teams = [...new Set(rows.map((row) => row.team_name))].sort();
  return rows.map((row) => ({ ...row, team_colour: COLOURS[key][teams.indexOf(row.team_name)] }));
};
const lake = cliLake(server);
await lake.ok("backfill", "--session", EARLIER, "--session", LATER);
const site = scratchDir();
await lake.ok("report", "--pipeline", join(import.meta.dirname, "pipeline.ts"), "--output", site);

async function draw(on, ...args) {
  const file = join(scratchDir(), "a.svg");
  await on.ok("chart", ...args, "--output", file);
  return readSvg(readFileSync(file));
}

test.each([EARLIER, LATER])(
  "drivers wear the colours of session %i, and the second of a team is dashed",
  async (key) => {
    const sql = `select lap_number, running_position, driver_code as who from race_laps where session_key = ${key}`;
    const { all, texts, inherited } = await draw(lake, sql);
    const lines = all('[aria-label="line"] path').map((line) =>
      [inherited(line, "stroke"), inherited(line, "stroke-dasharray")].join(),
    );
    expect(lines.sort()).toEqual(COLOURS[key].flatMap((hex) => [`#${hex},`, `#${hex},6 4`]).sort());
    expect(texts("names").sort()).toEqual(
      server
        .rows("drivers", key)
        .map((row) => row.name_acronym)
        .sort(),
    );
    expect(texts().at(-1)).toBe("Data: OpenF1 (CC BY-NC-SA 4.0). Drawn with f1lake.");
  },
);

test("teams wear the colours of the season in the rows, and every flag is heeded", async () => {
  const sql =
    "select season, team_name, count(*) as cars from session_results where season < 2025 group by all order by 2";
  const flags = [
    "--kind",
    "bar",
    "--x",
    "team_name",
    "--y",
    "cars",
    "--title",
    "A & B",
    "--description",
    "Below",
    "--label",
    "cars=Entries",
  ];
  const { all, texts } = await draw(lake, sql, ...flags);
  expect(all('[aria-label="bar"] rect').map((bar) => bar.getAttribute("fill"))).toEqual(
    COLOURS[EARLIER].map((hex) => `#${hex}`),
  );
  expect(texts()).toEqual(expect.arrayContaining(["A & B", "Below", "Entries"]));
});

test("a query on stdin that reads no table credits no source", async () => {
  const file = join(scratchDir(), "a.svg");
  await startCli(["chart", "-", "-o", file], lake.env, { input: "-- mine\nselect 'a' as name, 1 as n;" }).done;
  expect(readSvg(readFileSync(file)).texts().at(-1)).toBe("Drawn with f1lake.");
});

test("a sample's picture says that it is fictional, and a lake of format 1 draws", async () => {
  const old = cliLake();
  await unzipLake("format-1.zip", old.dir);
  const manifest = join(old.dir, "lake.json");
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, "utf8")), sample: true }));
  const { texts } = await draw(old, "select name_acronym, count(*) from enriched_laps group by 1");
  expect(texts().at(-1)).toMatch(/^Fictional data/);
});

test.each([
  [["from race_laps", "--x", "lap", "--y", "running_position"], "no column lap, only"],
  [["select range as a, 1 as b from range(10000000000)"], "at most 50,000 rows"],
  [["from nowhere"], "There is no table nowhere", 1],
  [["from race_laps limit 0"], "gives no rows"],
  [["select 1 as a, 2 as b", "--label", "c=C"], "--label names c"],
  [["select 1 as a, 2 as b", "--output", "a.jpg"], "an .svg or a .png"],
])("%j is refused, and the earlier file stays", async (args, message, code = 2) => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "a.png"), "earlier");
  const result = await startCli(["chart", "--output", "a.png", ...args], lake.env, { cwd }).done;
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) });
  expect([readdirSync(cwd), readFileSync(join(cwd, "a.png"), "utf8")]).toEqual([["a.png"], "earlier"]);
});

journey("a declared chart has team colours and lap times", site, "charts", async ({ card }) => {
  const strokes = await card("Laps")
    .locator('[aria-label="line"] path')
    .evaluateAll((lines) => lines.map((line) => line.getAttribute("stroke")));
  expect(new Set(strokes)).toEqual(new Set(COLOURS[LATER].map((hex) => `#${hex}`)));
  expect((await texts(card("Laps"), '[aria-label="y-axis tick label"] text'))[0]).toMatch(/^\d:\d\d\.\d$/);
  expect(await texts(card("Laps"), '[aria-label="names"] text')).toHaveLength(4);
});
