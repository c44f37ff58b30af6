import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { folderOf } from "../api/support.js";
import { journey, texts } from "./browser.js";
import { pageOf } from "./files.js";
import { hatchedOf, lastLapOf, linesOf, storyOf } from "./lap-charts.js";

// Round 1 is given holes. Round 2 has a virtual safety car and a penalty. Round 3 has only qualified.
const [HOLED, WHOLE, NEXT] = [2025017, 2025027, 2025037];
const server = await startSampleServer({
  races: 3,
  drivers: 14,
  earlierSeasons: 0,
  faults: false,
  sessions: ["Practice 1", "Qualifying", "Race"],
});
afterAll(() => server.close());
const [winner, second] = server.rows("session_result", HOLED).map(({ driver_number }) => driver_number);
const isLost = ({ session_key, driver_number, lap_number: lap }) =>
  session_key === HOLED && ((lap >= 3 && lap <= 5) || lap > 28 || (driver_number === second && lap === 24));
server.revise = (endpoint, _, rows) => (endpoint === "laps" ? rows.filter((row) => !isLost(row)) : rows);

// The history gives every winner a point too few, which F1DB and OpenF1 outvote.
const history = server.historyFiles();
const results = history["results.csv"].replaceAll(/(,1,"?1"?,1),25,/g, "$1,24,");
const lake = cliLake(server);
const folder = scratchDir();
await lake.ok("backfill", ...[HOLED, WHOLE - 1, WHOLE, NEXT - 6, NEXT - 1].flatMap((key) => ["--session", key]));
await lake.ok("import", folderOf({ ...server.f1dbFiles(), ...history, "results.csv": results }));
await lake.ok("report", "--output", folder);

const ofRace = (table, rest = "", key = WHOLE) => lake.rows(`from gold.${table} where session_key = ${key} ${rest}`);
const finishers = await ofRace("session_results", "and result_status = 'finished' order by position");
const [first, next] = finishers;
const penalties = await ofRace("race_penalties", "order by lap_number");
const passes = await ofRace("race_overtakes", "and kind = 'on_track'");
const battles = await ofRace("pit_battles");
const wear = await ofRace("tyre_wear", "and wear_s is not null order by laps desc");
const stints = await ofRace("stints", `and driver_number = ${first.driver_number} order by stint_number`);
const [green] = await ofRace("pit_losses", "and track_status = 'green'");
const leaders = await ofRace(
  "race_laps",
  "and running_position = 1 qualify driver_number <> lag(driver_number) over (order by lap_number) order by lap_number",
);
const holed = await ofRace("session_results", "and result_status = 'finished' order by position", HOLED);
const longRuns = await lake.rows("from gold.practice_runs where run_kind = 'long' and gap_s is not null");
const wearOf = ({ wear_s, wear_error_s }) =>
  `${wear_s.toFixed(3).replace("-", "−")} ± ${(2 * wear_error_s).toFixed(3)} s`;

test("the sample has something for each part of the story", () => {
  for (const rows of [penalties, passes, battles, wear, leaders, longRuns]) expect(rows.length).toBeGreaterThan(0);
  expect(pageOf(folder, `race-${WHOLE}`).datasets.leadPasses.rows.length).toBeGreaterThan(0);
});

journey("a race opens on its story, and the keyboard leads to the detail", folder, `race/${WHOLE}`, async (report) => {
  const { page, card } = report;
  expect(await page.getAttribute("main section", "aria-label")).toBe("How the race went");
  expect(await page.textContent(".summary")).toMatch(
    new RegExp(`^32 laps, with .* ${passes.length} passes on track, 1 virtual safety car, 1 penalty`),
  );
  const story = await storyOf(page);
  const [penalty] = penalties;
  expect(story).toEqual(
    expect.arrayContaining([
      ...leaders.map((lap) => expect.stringMatching(`^Lap ${lap.lap_number}: ${lap.driver_name} .* the lead`)),
      expect.stringMatching(/^Laps? [\d–]+: Virtual safety car$/),
      `Lap ${penalty.lap_number}: ${penalty.driver_name} gets a ${penalty.penalty_s} s penalty ` +
        `(${penalty.reason}; served on lap ${penalty.served_lap})`,
    ]),
  );
  expect(story.at(-1)).toBe(
    `Finish: ${first.driver_name} wins by ${next.gap_to_leader_s.toFixed(3)} s from ${next.driver_name}`,
  );
  expect(await page.locator(".unknown, main > .notice").count()).toBe(0);
  expect(await card("Every pass").locator("tbody tr").count()).toBe(passes.length);

  await page.locator(".contents button", { hasText: "Strategy" }).press("Enter");
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Strategy");
  expect(Math.abs((await page.locator(".chapter:focus").boundingBox()).y)).toBeLessThan(40);
  await card("Undercuts").locator(".choice button", { hasText: "All" }).press("Enter");
  expect(await card("Undercuts").locator("tbody tr").count()).toBe(battles.length);
  expect(await texts(card("Tyre wear"), "td")).toEqual(expect.arrayContaining(wear.map(wearOf)));
  expect(await card("What a stop cost").textContent()).toContain(`${green.loss_s.toFixed(1)} s${green.stops} stops`);

  // A disputed figure gives its reason to the keyboard.
  await card("Leaderboard").locator("tbody tr:first-child td:last-child .doubt").dispatchEvent("focus");
  expect(await page.textContent(".reason")).toBe("The sources differ: 25 by F1DB, 24 by the history.");
  expect(await card("Leaderboard").locator(".doubt").count()).toBe(1);
});

journey("the tyre tooltip is of the bar under the pointer", folder, `race/${WHOLE}`, async ({ card, isPhone }) => {
  const tyres = card("Tyre strategy");
  // Both ends of each bar: near a short stint, the nearest middle is the neighbour's.
  for (const [at, stint] of stints.entries()) {
    const bar = tyres.locator('[aria-label="bar"] rect');
    const boxes = await bar.evaluateAll((all) =>
      all.map((rect) => rect.getBBox()).map(({ x, y, width }) => ({ x, y, width })),
    );
    const top = Math.min(...boxes.map(({ y }) => y));
    const { x, y, width } = boxes.filter((box) => box.y === top)[at];
    for (const position of [x + 2, x + width - 2].map((x) => ({ x, y: y + 3 }))) {
      await tyres.locator("svg.plot")[isPhone ? "tap" : "hover"]({ position, force: true });
      await expect
        .poll(() => tyres.locator('[aria-label="tip"]').textContent(), { timeout: 30_000 })
        .toMatch(new RegExp(`${first.driver_name}.*laps ${stint.first_lap} to ${stint.last_lap}`));
    }
    const ofCompound = wear.find(({ compound }) => compound === stint.compound);
    expect(await tyres.locator('[aria-label="tip"]').textContent()).toContain(
      ofCompound ? `The race's wear: ${wearOf(ofCompound)}` : "The race's wear is not known",
    );
  }
});

journey("chosen drivers hold across the page, a link and Back", folder, `race/${WHOLE}`, async (report) => {
  const { page, card, leaveBy } = report;
  const codes = [first.driver_code, next.driver_code];
  await card("Positions by lap").locator("button", { hasText: "None" }).press("Enter");
  for (const code of codes) await card("Gap to the leader").locator(".chip", { hasText: code }).press("Space");
  expect(page.url()).toContain(`#/race/${WHOLE}?drivers=${codes}`);

  await leaveBy(() => page.locator(".story li:last-child a").first().press("Enter"));
  expect(page.url()).toContain(`#/driver/${first.driver_ref}`);
  await leaveBy(() => page.goBack());
  for (const title of ["Positions by lap", "Gap to the leader", "Race trace"])
    expect(Object.keys(await linesOf(card(title))).sort()).toEqual([first.driver_name, next.driver_name].sort());
  expect(await texts(card("Tyre strategy"), ".codes text")).toEqual(codes);
  const cars = [first.driver_number, next.driver_number];
  expect(await card("Every pass").locator("tbody tr").count()).toBe(
    passes.filter((pass) => cars.includes(pass.driver_number) || cars.includes(pass.passed_driver_number)).length,
  );
  const namesIn = async (title) => (await texts(card(title), ".names text")).sort();
  expect(await namesIn("Team gap to the fastest")).toEqual([...new Set([first.team_name, next.team_name])].sort());
  await card("Qualifying gaps").getByRole("button", { name: "Q1" }).press("Enter");
  expect(await namesIn("Qualifying gaps")).toEqual([first.driver_name, next.driver_name].sort());
  expect(await page.$$eval(".context a, .contents a", (links) => links.map(({ hash }) => hash))).toEqual([
    "#/season/2025",
    `#/circuit/${first.circuit_ref}`,
    "#/result/2025-02",
  ]);

  await card("Tyre strategy").locator("button", { hasText: "Show everyone" }).press("Enter");
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Tyre strategy");
  expect(await card("Positions by lap").locator("g.series").count()).toBe(14);
});

journey("missing laps are named and hatched, and no line crosses them", folder, `race/${HOLED}`, async (report) => {
  const { page, card } = report;
  const [name, secondName] = [winner, second].map((car) => holed.find((row) => row.driver_number === car).driver_name);
  expect(await page.textContent("main > .notice")).toContain(
    `laps 3 to 5, 29 to 32 of every car; lap 24 of ${holed[1].driver_code}.`,
  );
  for (const title of ["Positions by lap", "Gap to the leader", "Race trace"]) {
    const lines = await linesOf(card(title));
    const covers = (driver, lap) => lines[driver].some(([from, to]) => from <= lap && lap <= to);
    expect(
      [3, 4, 5, 29, 32].filter((lap) => covers(name, lap) || covers(secondName, lap)),
      title,
    ).toEqual([]);
    expect([covers(secondName, 24), covers(secondName, 26)], title).toEqual([false, true]);
    expect(await hatchedOf(card(title)), title).toEqual([
      [3, 5],
      [29, 32],
    ]);
    expect(await lastLapOf(card(title)), title).toBe(32);
  }
  // The trace does not bridge the safety car either.
  const [period] = await ofRace("neutralisations", "", HOLED);
  const trace = Object.values(await linesOf(card("Race trace"))).flat();
  expect(trace.filter(([from, to]) => from <= period.last_lap && to >= period.first_lap)).toEqual([]);

  expect(await texts(card("Positions by lap"), ".ends text")).toEqual(holed.map(({ driver_code }) => driver_code));
  expect(await texts(card("Gap to the leader"), ".ends text")).toEqual([]);
  expect(await page.textContent(".summary")).toMatch(/at least \d+ passes/);
  expect(await storyOf(page)).toContain("Laps 29–32: The leader is not known");
  expect(await page.getAttribute(".figures .doubt", "data-reason")).toContain("A missing lap may have been faster");
});

journey("a race that has only qualified shows its long runs", folder, `race/${NEXT}`, async ({ page, card }) => {
  expect(await page.textContent(".notice")).toContain("only the qualifying");
  expect(await texts(page, "main h2")).toEqual(["Qualifying gaps", "Long runs in practice", "Speed around the track"]);
  expect(await card("Long runs").locator('[aria-label="dot"] circle').count()).toBe(longRuns.length);
  const [fastest] = longRuns.toSorted((a, b) => a.gap_s - b.gap_s);
  expect((await texts(card("Long runs"), ".codes text"))[0]).toBe(fastest.driver_code);
  expect((await texts(card("Long runs"), ".values text"))[0]).toBe(
    `−${(-fastest.gap_s).toFixed(2)} s over ${fastest.laps} laps`,
  );
  expect(await page.locator('main a[href^="#/result"]').count()).toBe(0);
});
