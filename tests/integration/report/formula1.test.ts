import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { LakeReader } from "../../../lake/read/reader.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { browserTest, openReport, texts } from "./browser.js";
import { filesIn, pageOf, siteOf } from "./files.js";

// Round 1 has a safety car. Round 2 has had its sprint and qualifying, but not its race.
const [RACE, SPRINT, NEXT] = [2025017, 2025025, 2025027];
const HOSTILE = `</script><img src=x onerror=alert(1)> & "Co"`;
const server = await startSampleServer({
  races: 2,
  drivers: 6,
  laps: 16,
  earlierSeasons: 2,
  earlierRaces: 6,
  telemetryCars: 3,
  faults: false,
  sessions: ["Sprint Qualifying", "Sprint", "Qualifying", "Race"],
});
afterAll(() => server.close());
server.revise = (endpoint, _, rows) =>
  rows.map((row) => {
    if (endpoint === "sessions" || endpoint === "meetings") return { ...row, location: HOSTILE };
    return endpoint === "drivers" && row.driver_number === 1
      ? {
          ...row,
          full_name: HOSTILE,
          broadcast_name: null,
          first_name: null,
          last_name: null,
          name_acronym: "<b>",
          team_name: HOSTILE,
        }
      : row;
  });

const lake = cliLake(server);
const [early, folder] = [scratchDir(), scratchDir()];
await lake.ok("backfill", "--telemetry", ...[RACE - 1, RACE, SPRINT, NEXT - 1].flatMap((key) => ["--session", key]));
await lake.ok("report", "--output", early);
await lake.ok("import", "kaggle:fictional/history");
await lake.ok("train");
const written = await lake.ok("report", "--output", folder, "--pipeline", join(import.meta.dirname, "extension.ts"));

const clock = (seconds) => `${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(3).padStart(6, "0")}`;
const winnerOf = (key) => {
  const [{ driver_number }] = server.rows("session_result", key);
  return server.rows("drivers", key).find((driver) => driver.driver_number === driver_number);
};

test("names no local path or host, and carries the credits and licences", () => {
  expect(written.stdout).toContain("3 races and 3 seasons");
  const files = filesIn(folder);
  for (const [name, text] of Object.entries(files)) {
    for (const local of [lake.dir, folder, process.cwd(), "127.0.0.1"])
      expect(text.includes(local), `${local} in ${name}`).toBe(false);
  }
  expect(files["index.html"]).toMatch(/OpenF1.*CC BY-NC-SA.*kaggle\.com\/datasets\/fictional\/history/s);
  const licences = Object.entries(files).find(([name]) => name.endsWith(".txt"))[1];
  expect(licences).toMatch(/@observablehq\/plot.*Copyright.*d3-scale.*Copyright/s);
});

test("the SQL shown with each chart gives the rows that it draws", async () => {
  const reader = await LakeReader.open(lake.dir);
  const filled = new Map();
  const trace = Object.keys(siteOf(folder).files).find((id) => id.startsWith("lap-"));
  for (const id of [trace, `race-${RACE}`, "season-2025", "history", "model", "health"]) {
    for (const [name, { sql, rows }] of Object.entries(pageOf(folder, id).datasets)) {
      const again = (await reader.rows(sql)).map((row) =>
        Object.values(row).map((cell) => (Array.isArray(cell) ? cell.join(", ") : cell)),
      );
      expect(again, `${id} ${name}`).toEqual(rows);
      filled.set(name, rows.length > 0);
    }
  }
  reader.close();
  // race-page.test.ts fills the first four. The points held stand in only for a season without standings.
  expect([...filled].flatMap(([name, hasRows]) => (hasRows ? [] : name))).toEqual([
    "leadPasses",
    "penalties",
    "disputes",
    "longRuns",
    "driversHeld",
    "teamsHeld",
    "quarantine",
  ]);
});

browserTest("a race is drawn from its own file, and the picker switches to another", async () => {
  const { page, card, leaveBy, faults, requests } = await openReport(folder);
  expect(await page.textContent("h1")).toBe("Fictional Ostrelia Grand Prix: Sprint");
  expect(requests.filter((url) => /(race|season)-/.test(url))).toEqual([expect.stringContaining(`race-${SPRINT}`)]);
  expect(await page.textContent(".figures .value")).toMatch(new RegExp(winnerOf(SPRINT).last_name, "i"));

  await leaveBy(() => page.selectOption('select[aria-label="Race"]', String(RACE)));
  expect(await page.textContent("h1")).toBe("Fictional Valdoria Grand Prix");
  const results = server.rows("session_result", RACE);
  const [fastest] = await lake.rows(
    `select min(fastest_legal_lap_s) as s from gold.session_results where session_key = ${RACE}`,
  );
  expect(await page.textContent(".figures")).toContain(clock(fastest.s));
  expect(await card("Leaderboard").locator("tbody tr").count()).toBe(results.length);
  expect(await texts(card("Leaderboard"), "tbody tr:nth-child(2) td")).toContain(
    `+${results[1].gap_to_leader.toFixed(3)}`,
  );

  const [pole, second] = server.rows("session_result", RACE - 1).map(({ duration }) => duration.at(-1));
  expect((await texts(card("Qualifying gaps"), ".values text")).slice(0, 2)).toEqual([
    clock(pole),
    `+${(second - pole).toFixed(3)}`,
  ]);
  expect((await texts(card("Positions by lap"), ".ends text"))[0]).toBe(winnerOf(RACE).name_acronym);
  expect(await card("Race trace").locator('.periods rect[aria-label="Safety car"]').count()).toBe(1);
  expect(await card("Tyre strategy").locator('[aria-label="bar"] rect').count()).toBe(
    server.rows("stints", RACE).length,
  );
  const speeds = await card("Speed around")
    .locator(".track path")
    .evaluateAll((paths) => paths.map((path) => path.getAttribute("stroke")));
  expect(new Set(speeds).size).toBeGreaterThan(20);

  // Team-mates share a colour, and one of them is dashed.
  const strokes = await card("Positions by lap")
    .locator("g.series")
    .evaluateAll((lines) =>
      lines.map((line) => `${line.getAttribute("stroke")} ${line.getAttribute("stroke-dasharray")}`),
    );
  expect([new Set(strokes).size, new Set(strokes.map((stroke) => stroke.slice(0, 7))).size]).toEqual([6, 3]);

  await card("Qualifying gaps").locator('[aria-label="bar"] rect').nth(1).hover();
  await expect
    .poll(() => card("Qualifying gaps").locator('[aria-label="tip"]').textContent(), { timeout: 30_000 })
    .toContain(clock(second));
  expect(faults).toEqual([]);
});

browserTest("the race trace leaves out safety-car laps, and the gaps end in the order of the road", async () => {
  const { card, visit, faults } = await openReport(folder);
  await visit(`race/${RACE}`);
  const slowest = async () => {
    const [minutes, seconds] = (await texts(card("Race trace"), '[aria-label="y-axis tick label"] text'))
      .at(-1)
      .split(":");
    return minutes * 60 + Number(seconds);
  };
  const [clean] = await lake.rows(
    `select max(lap_duration_s) as s from gold.race_laps where session_key = ${RACE} and is_clean_lap`,
  );
  expect(await slowest()).toBeLessThan(clean.s + 0.5);
  expect(await card("Race trace").locator("g.series[clip-path], [clip-path] g.series").count()).toBe(0);
  await card("Race trace").locator("button", { hasText: "All laps" }).click();
  expect(await slowest()).toBeGreaterThan(clean.s + 3);
  expect((await texts(card("Gap to the leader"), ".ends text")).slice(0, 3)).toEqual(
    (await texts(card("Positions by lap"), ".ends text")).slice(0, 3),
  );
  expect(faults).toEqual([]);
});

browserTest("any two drivers' laps are compared, each loaded when it is chosen", async () => {
  const { card, visit, faults, requests, brokenValues } = await openReport(folder);
  await visit(`race/${RACE}`);
  const comparison = card("Lap comparison");
  const best = (key) =>
    lake.rows(`select min(lap_duration_s) as s from gold.lap_telemetry
      where session_key = ${key} and is_legal_lap group by driver_number order by s`);
  const verdictIs = (text) => comparison.locator(".verdict", { hasText: text }).waitFor();
  const loaded = () => requests.filter((url) => url.includes(`lap-${RACE - 1}`));
  const [first, second, third] = (await best(RACE - 1)).map(({ s }) => s);
  await verdictIs(`${(second - first).toFixed(3)} s slower`);
  expect(loaded()).toHaveLength(2);
  await comparison.locator('select[aria-label="Second driver"]').selectOption({ index: 2 });
  await verdictIs(`${(third - first).toFixed(3)} s slower`);
  expect(loaded()).toHaveLength(3);

  // One cursor reads all four panels, and marks the place on the circuit.
  await comparison.locator(".cursor > rect").last().hover();
  const readings = await texts(comparison, ".cursor text:visible");
  expect([readings.length, await comparison.locator(".cursor circle:visible").count()]).toEqual([4, 1]);
  expect(readings[1]).toContain(`+${(third - first).toFixed(3)} at`);
  expect(await comparison.locator(".circuit path").count()).toBe(25);

  await comparison.locator("button", { hasText: "Race" }).click();
  await verdictIs(/^Race: /);
  expect([...faults, ...(await brokenValues())]).toEqual([]);
});

browserTest("the keyboard switches drivers off, shows the SQL and steps through races", async () => {
  const { page, card, visit, leaveBy, faults } = await openReport(folder);
  await visit(`race/${RACE}`);
  const positions = card("Positions by lap");
  await positions.locator(".chip").first().press("Space");
  expect(await positions.locator("g.series").count()).toBe(5);
  expect(await texts(positions, ".ends text")).not.toContain(winnerOf(RACE).name_acronym);
  await positions.locator("button", { hasText: "None" }).press("Enter");
  expect(await positions.locator("g.series").count()).toBe(0);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  expect((await texts(positions, "pre"))[0]).toContain(`from gold.race_laps\nwhere session_key = ${RACE}`);

  await leaveBy(() => page.press('[aria-label="Next race"]', "Enter"));
  await leaveBy(() => page.keyboard.press("Enter"));
  expect(page.url()).toContain(`#/race/${NEXT}`);
  expect(await page.textContent(".notice")).toContain("only the qualifying");
  expect(faults).toEqual([]);
});

browserTest("season, history, model and health show the lake's figures", async () => {
  const { page, card, visit, faults } = await openReport(folder);
  await visit("season");
  const [leader] = await lake.rows(
    "select points from gold.driver_championship where season = 2025 order by round desc, position limit 1",
  );
  expect(await page.textContent(".figures .detail")).toMatch(new RegExp(`^${leader.points} points`));
  expect(await texts(card("Pace by race"), ".values text")).toContain("0.0");
  expect(await card("Pace by race").locator(`svg a[*|href="#/race/${RACE}"]`).count()).toBe(1);

  await visit("history");
  await card("By driver nationality").locator("button", { hasText: "podiums" }).click();
  const [most] = await lake.rows(
    "select max(podiums) as podiums from gold.nationality_records where competitor_type = 'driver'",
  );
  expect((await texts(card("By driver nationality"), ".values text"))[0]).toBe(String(most.podiums));

  await visit("model");
  const chances = await lake.rows("select full_name from gold.podium_predictions order by probability desc, driver_id");
  expect(await texts(card("Podium chances: Fictional Ostrelia"), ".names text")).toEqual(
    chances.map(({ full_name }) => full_name),
  );
  expect(await card("Backtest").locator("g.series").count()).toBe(2);

  // A pipeline that extends Formula 1 adds a page.
  await visit("charts");
  expect(await texts(page, "nav a")).toEqual(["Races", "Season", "History", "Charts", "Model", "Health"]);
  const laps = await lake.rows("select sum(stint_laps) as laps from gold.stints group by compound order by laps desc");
  expect(await texts(card("Laps by compound"), ".values text")).toEqual(laps.map(({ laps }) => String(laps)));

  await visit("health");
  expect(await texts(card("Coverage"), ".values text")).toContain(`${server.rows("laps", RACE).length} T`);
  await card("Lineage").locator('[aria-label="bronze.raw_laps"]').click();
  expect(await texts(card("Lineage"), ".node")).toEqual(expect.arrayContaining(["cleaned_laps", "race_pace"]));
  expect(await texts(card("Lineage"), ".node")).not.toContain("raw_stints");
  expect(faults).toEqual([]);
});

browserTest("every page fits a phone in the dark, and the sources' text stays text", async () => {
  const { page, visit, faults, brokenValues, overflow } = await openReport(folder, {
    viewport: { width: 360, height: 740 },
    colorScheme: "dark",
  });
  for (const route of ["season/2025", "season/2023", "history", "model", "health", `race/${NEXT}`, `race/${RACE}`]) {
    await visit(route);
    expect({ route, broken: await brokenValues(), overflow: await overflow() }).toEqual({
      route,
      broken: [],
      overflow: 0,
    });
    expect(await page.locator("img, b").count()).toBe(0);
  }
  expect(await page.textContent(".context")).toContain(HOSTILE);
  // The history's spelling replaces OpenF1's, so the driver's name shows only in the report from before it.
  const before = await openReport(early);
  await before.visit(`race/${RACE}`);
  expect((await texts(before.page, "td .named")).join()).toContain("</script><img src=x onerror=alert(1)>");
  expect([...faults, ...before.faults]).toEqual([]);
});

browserTest("a section without data names the command that would fill it", async () => {
  const { page, card, visit, faults, brokenValues } = await openReport(early);
  expect(await card("Sprint qualifying gaps").textContent()).toContain("f1lake backfill --meeting 202502");
  for (const [route, command] of Object.entries({
    model: "f1lake train",
    "race/1": "f1lake backfill",
  })) {
    await visit(route);
    expect(await page.textContent(".empty")).toContain(command);
  }
  // Without the history, the races held fill the History page and the standings.
  await visit("history");
  expect(await page.textContent(".figures")).toMatch(new RegExp(winnerOf(RACE).last_name, "i"));
  await visit("season");
  const [most] = await lake.rows("select max(points) as points from gold.season_drivers");
  expect(await page.textContent(".figures .detail")).toMatch(new RegExp(`^${most.points} points`));
  expect(await page.textContent(".context")).toContain("Provisional");
  expect([...faults, ...(await brokenValues())]).toEqual([]);
});
