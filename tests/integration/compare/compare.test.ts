import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { browserTest, openReport } from "../report/browser.js";

const [QUALIFYING, RACE] = [2025016, 2025017];
const server = await startSampleServer({
  races: 2,
  drivers: 4,
  laps: 8,
  faults: false,
  sessions: ["Qualifying", "Race"],
});
afterAll(() => server.close());
const [first, second, third] = server.rows("drivers", RACE);
const names = { first_name: "Zoë", last_name: "Ñúñez", full_name: "Zoë ÑÚÑEZ", broadcast_name: "Z ÑÚÑEZ" };
server.revise = (endpoint, _, rows) =>
  rows.map((row) => (endpoint === "drivers" && row.driver_number === first.driver_number ? { ...row, ...names } : row));
const [A, B, C] = [first, second, third].map((driver) => driver.name_acronym);

const lake = cliLake(server);
await lake.ok("backfill", "--session", RACE, "--telemetry", "--drivers", `${A},${B}`);
const cleanLaps = (driver) =>
  lake.rows(`select lap_number, lap_duration_s from gold.race_laps
    where driver_number = ${driver.driver_number} and is_clean_lap order by lap_duration_s`);
const [laps, otherLaps] = [await cleanLaps(first), await cleanLaps(second)];
const gapOf = (a, b) => b.lap_duration_s - a.lap_duration_s;
const lastGap = async (...args) =>
  JSON.parse((await lake.ok("compare", ...args, "--format", "json")).stdout).at(-1).delta_s;

test("drivers go by code, name or number, and laps are the best unless named", async () => {
  const { stdout } = await lake.ok("compare", "NUNEZ", second.driver_number, "--race", "valdoria");
  expect(stdout).toContain(`${B} is ${Math.abs(gapOf(laps[0], otherLaps[0])).toFixed(3)} s`);
  expect(stdout).toMatch(/Valdoria Grand Prix, Race\n {2}Zoë Ñúñez, lap.*By sector.*By braking zone/s);
  const named = laps.at(-1);
  expect(await lastGap(`${A.toLowerCase()}:${named.lap_number}`, B)).toBeCloseTo(gapOf(named, otherLaps[0]), 6);
  expect(await lastGap(A, "zoe")).toBeCloseTo(gapOf(laps[0], laps[1]), 6);
});

test.each([
  [["nunes", B], "Did you mean Zoë Ñúñez"],
  [["'; drop", B], "Choose from: "],
  [[`${A}:1`, B], "not a clean lap (first lap"],
  [[`${A}:99`, B], "no lap 99"],
  [[`${A}:x`, B], "such as NOR:12"],
  [[A, B, "--race", "atlantis"], "No race of 2025 matches"],
  [[A, B, "--session", RACE, "--round", 1], "already names the session"],
  [[A, B, "--output", "laps.jpg"], "a picture (.svg, .png)"],
])("%j is wrong usage", async (args, remedy) => {
  expect(await lake.run("compare", ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(remedy) });
});

test("--output writes the points or a picture", async () => {
  const [csv, svg, png] = ["laps.csv", "laps.SVG", "laps.png"].map((name) => join(scratchDir(), name));
  await lake.ok("compare", A, B, "--output", csv);
  expect(readFileSync(csv, "utf8")).toMatch(/^distance_m,delta_s,sector,.*\n0,0,1,/);
  await lake.ok("compare", A, B, "--output", svg);
  expect(readFileSync(svg, "utf8")).toMatch(/^<svg xmlns=.*Zoë Ñúñez.*<\/svg>\n$/);
  expect((await lake.ok("compare", A, B, "--output", png)).stderr).toBe("");
  expect([readFileSync(png).toString("latin1", 1, 4), readFileSync(png).readUInt32BE(16)]).toEqual(["PNG", 2336]);
  const inLake = join(lake.dir, "laps.svg");
  expect([(await lake.run("compare", A, B, "--output", inLake)).code, existsSync(inLake)]).toEqual([2, false]);
});

browserTest("its page needs no other file, fits a phone and has a cursor", async () => {
  const folder = scratchDir();
  await lake.ok("compare", A, B, "--output", join(folder, "index.html"));
  const { page, faults, requests, overflow } = await openReport(folder, { viewport: { width: 360, height: 740 } });
  await page.locator(".narrow .cursor > rect").last().hover();
  expect((await page.locator(".cursor text:visible").allTextContents())[1]).toContain(
    `${gapOf(laps[0], otherLaps[0]).toFixed(3)} at`,
  );
  expect([faults, requests.length, await overflow()]).toEqual([[], 1, 0]);
});

test("without telemetry it prints the backfill for the two cars, which makes the comparison work", async () => {
  const onEmptyLake = await cliLake().run("compare", "nor", 1, "--season", 2025, "--race", "australia");
  expect(onEmptyLake.stderr).toContain("backfill --season 2025 --race australia --telemetry --drivers NOR,1\n");
  const unknownSeason = await lake.run("compare", "nunez", 44, "--season", 2031, "--race", "abu dhabi");
  expect(unknownSeason.stderr).toContain(`backfill --season 2031 --race 'abu dhabi' --telemetry --drivers ${A},44`);
  expect((await lake.run("compare", A, C)).stderr).toContain(`--session ${RACE} --telemetry --drivers ${A},${C}\n`);

  const args = ["compare", "nunez", C, "--round", 1, "--sessions", "qualifying"];
  const { code, stderr } = await lake.run(...args);
  const command = stderr.trim().split("\n").at(-1).trim();
  expect([code, command]).toEqual([1, `f1lake backfill --session ${QUALIFYING} --telemetry --drivers ${A},${C}`]);
  await lake.ok(...command.split(" ").slice(1));
  expect((await lake.ok(...args)).stdout).toContain("Grand Prix, Qualifying");
  expect((await lake.ok("compare", A, C)).stdout).toContain("Grand Prix, Qualifying");
  // Built together, one session at a time, the two give the rows that they gave apart.
  expect((await lake.ok("rebuild", "lap_traces", "lap_samples", "mini_sectors")).stdout).toContain("the same");
});
