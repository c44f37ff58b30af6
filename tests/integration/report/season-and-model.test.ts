import { afterAll, expect, test } from "vitest";
import { chance } from "../../../report/browser/formula1/podium/chance.js";
import { shortNames } from "../../../report/browser/formula1/season/short-names.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { journey, texts } from "./browser.js";
import { endLabels, headToHead, tableOf } from "./season-cards.js";

let now = 0;
const server = await startSampleServer({
  races: 3,
  drivers: 6,
  laps: 5,
  sessions: ["Qualifying", "Sprint", "Race"],
  earlierSeasons: 2,
  earlierRaces: 4,
  faults: false,
  now: () => now,
});
afterAll(() => server.close());
const lake = cliLake(server);

async function fetchSession(name, round) {
  const session = server.sessions.filter((each) => each.name === name).at(round - 4);
  now = session.end + 3 * 3600_000;
  await lake.ok("backfill", "--session", session.key);
}

async function report() {
  const folder = scratchDir();
  await lake.ok("report", "--output", folder);
  return folder;
}

const forecast = (stage) =>
  lake.rows(`from gold.race_forecasts where race_ref = '2025-03' and stage = '${stage}'
    order by win_probability desc, podium_probability desc, driver_ref`);
const latestStandings = () =>
  lake.rows(`from gold.driver_championship left join gold.title_odds using (season, round, race_ref, driver_ref, driver_name)
    where season = 2025 and is_latest_round order by position`);

// One lake goes through the end of a season: its second race alone, then the history and a model, then the finale.
await fetchSession("Race", 2);
const untrained = await report();
await lake.ok("import", "kaggle:fictional/history");
await lake.ok("train");
const midweek = await report();
const standings = await latestStandings();
await fetchSession("Qualifying", 3);
const qualified = await report();
const [before, after] = [await forecast("before_qualifying"), await forecast("after_qualifying")];
await fetchSession("Race", 3);
const over = await report();

test("rounding neither crowns anybody nor rules them out", () => {
  expect([0, 0.0001, 0.426, 0.995, 1, null].map(chance)).toEqual(["0%", "<1%", "43%", ">99%", "100%", "–"]);
});

test("a name is shortened only as far as it stays one driver's", () => {
  const names = ["Phil Hill", "Graham Hill", "Wolfgang von Trips", "Nelson Piquet Jr.", "Jo Doe", "Jan Doe", "Bira"];
  expect(names.map(shortNames(names))).toEqual([
    "P. Hill",
    "G. Hill",
    "von Trips",
    "Piquet Jr.",
    "Jo Doe",
    "Jan Doe",
    "Bira",
  ]);
});

journey("an open season lists everyone, with the arithmetic and the odds", midweek, "season", async (report) => {
  const { page, card, leaveBy } = report;
  expect(page.url()).toContain("#/season/2025");
  expect(standings).toHaveLength(6);
  expect(await tableOf(card("Drivers' standings"))).toMatchObject(
    standings.map((row) => ({
      Pos: String(row.position),
      Driver: row.driver_name,
      Points: String(row.points),
      "Can reach": row.can_win_title ? String(row.points + row.points_available) : "Out",
      Title: row.can_win_title ? chance(row.title_probability) : "–",
    })),
  );
  expect(await tableOf(card("Constructors' standings"))).toHaveLength(3);
  expect(await card("The title race").textContent()).toContain(`can add at most ${standings[0].points_available}.`);

  // The lake has one of these races from OpenF1, and none of their qualifying.
  const scores = async (measure) =>
    (await headToHead(card("Team-mates"), measure)).map((pair) => pair.match(/\d+/g).map(Number));
  expect((await scores("Qualifying")).map(([own, mate]) => own + mate)).toEqual([2, 2, 2]);
  expect((await scores("Points")).flat().sort((a, b) => b - a)).toEqual(standings.map(({ points }) => points));

  const winners = await lake.rows("from gold.grand_prix_results where season = 2025 and position = 1 order by round");
  expect((await tableOf(card("Calendar"))).map(({ Winner }) => Winner)).toEqual([
    winners[0].driver_name,
    winners[1].driver_name,
    "No result yet",
  ]);
  await leaveBy(() => card("Calendar").locator("tbody a").first().press("Enter"));
  expect(page.url()).toContain("#/result/2025-01");
  await leaveBy(() => page.goBack());
  await leaveBy(() => card("Drivers' standings").locator("tbody a").first().press("Enter"));
  expect(page.url()).toContain(`#/driver/${standings[0].driver_ref}`);
  await leaveBy(() => page.goBack());
});

journey("the chosen drivers and measure survive a reload", midweek, "season/2025", async ({ page, card }) => {
  const chart = card("Drivers' championship");
  const codes = standings.map(({ driver_code }) => driver_code);
  expect(await endLabels(chart)).toEqual(codes);
  await chart.locator(".chip").first().press("Space");
  await chart.getByRole("button", { name: "Title odds" }).press("Enter");
  expect(page.url()).toContain(`?drivers=${codes.slice(1)}&progress=title-odds`);
  await page.reload();
  await chart.getByText("Chance of the title").waitFor();
  expect((await endLabels(chart)).sort()).toEqual(codes.slice(1).sort());
  expect(await endLabels(card("Constructors' championship"))).toHaveLength(3);
});

journey("without the history or a model, both pages say what is missing", untrained, "model", async (report) => {
  const { page, card, visit } = report;
  expect(await page.textContent(".empty")).toContain("f1lake train");
  await visit("season/2025");
  const held = await lake.rows("from gold.grand_prix_results where race_ref = '2025-02' order by position_order");
  expect(await tableOf(card("Drivers' standings"))).toMatchObject(
    held.map(({ points }) => ({ Points: String(points) })),
  );
  expect(await card("Drivers' standings").locator(".notice").textContent()).toMatch(/^Partial/);
  expect(await card("Team-mates").locator(".notice").textContent()).toMatch(/^Partial: .* 2 rounds/);
  await page.locator(".figures .doubt").first().focus();
  expect(await page.textContent(".reason")).toMatch(/^Partial/);
});

journey("the model gives the next race, the ratings and its record", midweek, "model", async ({ page, card }) => {
  expect(await page.textContent("h1")).toBe(`Who will win the ${before[0].race_name}?`);
  expect(await card("Next race").textContent()).toContain("Before qualifying.");
  expect(await tableOf(card("Next race"))).toHaveLength(6);
  expect(await texts(card("Title odds"), ".names text")).toContain(standings[0].driver_name);

  const [record] = await lake.rows(`
    select count(*) as races, count(*) filter (position = 1) as wins
    from (select race_ref, arg_max(driver_ref, win_probability) as driver_ref from gold.race_forecasts
      where stage = 'before_qualifying' and race_ref < '2025-03' group by race_ref)
    join gold.grand_prix_results using (race_ref, driver_ref)`);
  const trust = await card("How far to trust").textContent();
  expect(trust).toContain(`That is ${record.wins} of ${record.races} races`);
  expect(trust).toContain("too few to rely on");

  expect(await texts(card("Ratings of 2025"), ".values text")).toEqual(
    Array(6).fill(expect.stringMatching(/^[+−]\d\.\d\d ± 0\.\d\d$/)),
  );
  await card("Ratings of 2025").getByRole("button", { name: "Cars" }).press("Enter");
  expect(await card("Ratings of 2025").locator(".names a").count()).toBe(3);
});

journey("after qualifying both forecasts can be read", qualified, "model", async ({ page, card }) => {
  const shown = (rows) =>
    rows.map((row) => ({
      Driver: row.driver_name,
      Win: chance(row.win_probability),
      Podium: chance(row.podium_probability),
      "Expected points": row.expected_points.toFixed(1),
    }));
  expect(await page.textContent(".figures")).toContain(`${chance(after[0].win_probability)} after qualifying`);
  expect(await tableOf(card("Next race"))).toMatchObject(shown(after));
  await card("Next race").getByRole("button", { name: "Before qualifying" }).press("Enter");
  expect(await tableOf(card("Next race"))).toMatchObject(shown(before));
});

journey("a season that is over has its champion, marked provisional", over, "model", async (report) => {
  const { page, card, visit, brokenValues, overflow } = report;
  const [champion] = await latestStandings();
  expect(await page.textContent("main > .notice:last-of-type")).toContain("The 2025 season is over");
  expect(await page.textContent(".figures")).toContain(`Drivers' champion${champion.driver_name}`);
  expect((await tableOf(card("Latest race"))).map(({ Result }) => Result)).toContain("P1");
  expect([await brokenValues(), await overflow(), await card("Title odds").count()]).toEqual([[], 0, 0]);

  await visit("season/2025");
  expect(await card("The title race").textContent()).toContain(`${champion.driver_name} clinched the drivers' title`);
  expect(await card("Drivers' standings").locator(".notice").textContent()).toMatch(/^Provisional/);
  expect(await card("Calendar").locator(".doubt").count()).toBe(1);
});
