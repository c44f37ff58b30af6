import { afterAll, expect, test } from "vitest";
import { LakeReader } from "../../../lake/read/reader.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { browserTest, journey, openReport, texts } from "./browser.js";
import { pageOf, siteOf } from "./files.js";
import { figuresOf, suggest, tableOf } from "./searching.js";

// Round 2 has a sprint. Round 3 has qualified, and has not been run.
const [RACE, SPRINT] = [2025027, 2025025];
const server = await startSampleServer({
  races: 3,
  drivers: 12,
  laps: 8,
  earlierSeasons: 8,
  earlierRaces: 12,
  faults: false,
  sessions: ["Sprint", "Qualifying", "Race"],
});
afterAll(() => server.close());
// OpenF1 has the second and third the other way round, until F1DB settles it.
server.revise = (endpoint, key, rows) => {
  if (endpoint !== "session_result" || key !== RACE) return rows;
  return rows.map((row, at) => ([1, 2].includes(at) ? { ...row, driver_number: rows[3 - at].driver_number } : row));
};

const lake = cliLake(server, { F1LAKE_F1DB_URL: server.f1dbUrl });
const [early, disputed, folder] = [scratchDir(), scratchDir(), scratchDir()];
await lake.ok("backfill", "--session", RACE, "--session", SPRINT);
await lake.ok("report", "--output", early);
// The history gives its own refs.
const [earlyWinner] = await lake.rows("from gold.grand_prix_results where position = 1");
await lake.ok("import", "kaggle:fictional/history");
await lake.ok("report", "--output", disputed);
await lake.ok("import", "f1db");
await lake.ok("report", "--output", folder);

const reader = await LakeReader.open(lake.dir);
afterAll(() => reader.close());
const one = async (sql) => (await reader.rows(sql))[0];
const column = async (sql) => (await reader.rows(sql)).map((row) => Object.values(row)[0]);

const star = await one("from gold.driver_careers order by wins desc, driver_ref");
const winner = await one("from gold.grand_prix_results where race_ref = '2025-02' and position = 1");
const heading = (page) => page.textContent("h1");

journey("a driver is found by keyboard, whatever the accents and case", folder, "history", async (report) => {
  const { page, leaveBy, requests } = report;
  const { driver_name, driver_ref } = star;
  const typed = driver_name.toUpperCase().replace(/[AEO]/g, (vowel) => `${vowel}\u0301`.normalize());
  const box = page.getByRole("combobox", { name: "Search" });
  const loads = () => requests.filter((url) => url.includes("/search.")).length;
  expect(loads()).toBe(0);
  expect((await suggest(page, typed))[0]).toBe(driver_name);
  expect(loads()).toBe(1);
  expect(await box.getAttribute("aria-expanded")).toBe("true");

  await page.keyboard.press("Escape");
  expect([await box.getAttribute("aria-expanded"), await box.inputValue()]).toEqual(["false", typed]);
  await page.keyboard.press("ArrowDown");
  await page.getByRole("option").first().waitFor();
  await leaveBy(() => page.keyboard.press("Enter"));
  expect([await heading(page), await box.inputValue()]).toEqual([driver_name, ""]);
  expect(page.url()).toContain(`#/driver/${driver_ref}`);
});

journey("a race is found by its place and year, and a season by its year", folder, "", async (report) => {
  const { page, leaveBy, isPhone } = report;
  const race = await one(
    "from silver.race_calendar join silver.circuits using (circuit_id) where race_ref = '2021-05'",
  );
  expect((await suggest(page, `${race.location} 2021`))[0]).toBe(`2021 ${race.race_name}`);
  await leaveBy(() => page.locator('[role="option"]').first()[isPhone ? "tap" : "click"]());
  expect(await heading(page)).toBe(`2021 ${race.race_name}`);

  const rounds = await column(
    "select '2020 ' || race_name from silver.race_calendar where season = 2020 order by round",
  );
  expect((await suggest(page, "2020")).slice(0, 13)).toEqual(["2020 season", ...rounds]);
  for (const key of ["ArrowUp", "ArrowDown", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  const active = await page.getAttribute(".search input", "aria-activedescendant");
  expect(await page.textContent(`#${active}[aria-selected="true"] .title`)).toBe(rounds[1]);
  await leaveBy(() => page.keyboard.press("Enter"));
  expect(await heading(page)).toBe(rounds[1]);

  expect(await suggest(page, "<b>qqq</b>")).toEqual([]);
  expect(await page.textContent('.search [role="status"]')).toBe("Nothing matches “<b>qqq</b>”.");
});

journey("an unknown address offers the search", folder, "team/o'nobody", async ({ page, visit, leaveBy }) => {
  for (const route of [
    "driver/!",
    "circuit/zzz",
    "result/1900-01",
    "result/2025-99",
    "driver",
    "season/1900",
    "race/1",
  ]) {
    await visit(route);
    expect(await page.locator("main .search").count(), route).toBe(1);
  }
  await visit(`driver/${star.driver_name}`);
  await page.focus("main .search input");
  await leaveBy(() => page.keyboard.press("Enter"));
  expect(await heading(page)).toBe(star.driver_name);
});

journey(
  "a driver's page has the career, and keeps the choice of races",
  folder,
  `driver/${star.driver_ref}`,
  async (report) => {
    const { page, card, leaveBy } = report;
    const own = `driver_ref = '${star.driver_ref}'`;
    expect(await figuresOf(page)).toMatchObject({
      Starts: `${star.starts}`,
      Wins: `${star.wins}`,
      Poles: `${star.poles}`,
    });
    expect((await tableOf(card("Season by season"))).map(({ Season, Points }) => `${Season} ${Points}`)).toEqual(
      await column(
        `select printf('%d %g', season, championship_points) from gold.driver_seasons where ${own} order by season desc`,
      ),
    );
    expect(await card("At a glance").locator("a.won").count()).toBe(star.wins);

    const [mate] = await tableOf(card("Team-mates"));
    const duels = await reader.rows(`
    select own.position as own, mate.position as other
    from gold.grand_prix_results own join gold.grand_prix_results mate using (race_ref, constructor_ref)
    where own.${own} and mate.driver_name = '${mate["Team-mate"]}' and own.is_start and mate.is_start`);
    const placed = duels.filter(({ own, other }) => own && other);
    const ahead = placed.filter(({ own, other }) => own < other).length;
    expect(mate).toMatchObject({ Starts: `${duels.length}`, Race: `${ahead}–${placed.length - ahead}` });

    const races = card("Every race");
    await races.getByRole("button", { name: "Show all" }).press("Enter");
    expect(await tableOf(races)).toHaveLength((await column(`from gold.grand_prix_results where ${own}`)).length);
    expect(await page.evaluate(() => document.activeElement.closest("tr").sectionRowIndex)).toBe(24);
    await races.getByRole("button", { name: "wins" }).press("Enter");
    await leaveBy(() => races.locator("tbody a").first().press("Enter"));
    expect((await figuresOf(page)).Winner).toBe(star.driver_name);
    await leaveBy(() => page.goBack());
    expect((await tableOf(races)).map(({ Pos }) => Pos)).toEqual(Array(star.wins).fill("1"));
  },
);

journey(
  "a result leads to its neighbours, its laps, its team and its circuit",
  folder,
  "result/2025",
  async (report) => {
    const { page, card, leaveBy, visit } = report;
    const follow = (name) =>
      leaveBy(() => page.locator("main").getByRole("link", { name, exact: true }).first().press("Enter"));
    const order = (table, by, where = "true") =>
      column(`select driver_name from ${table} where race_ref = '2025-02' and ${where} order by ${by}`);
    const drivers = async (title) => (await tableOf(card(title))).map(({ Driver }) => Driver);
    expect(page.url()).toContain("#/result/2025-02");
    expect(await drivers("Result")).toEqual(await order("gold.grand_prix_results", "position_order"));
    expect(await drivers("Sprint")).toEqual(await order("silver.race_entries", "sprint_position"));
    expect(await drivers("Qualifying")).toEqual(await order("silver.race_entries", "qualifying_position"));
    expect(await texts(card("Starting grid"), "li a")).toEqual(await order("gold.grand_prix_results", "grid_position"));

    await follow("The sprint, lap by lap ›");
    expect(page.url()).toContain(`#/race/${SPRINT}`);
    await leaveBy(() => page.goBack());
    await follow(winner.constructor_name);
    expect((await tableOf(card("Drivers"))).map(({ Driver }) => Driver)).toContain(winner.driver_name);
    await leaveBy(() => page.goBack());
    await follow(winner.circuit_name);
    const record = await one(`from gold.circuit_records where circuit_ref = '${winner.circuit_ref}'`);
    expect((await figuresOf(page))["Grands Prix"]).toBe(`${record.races}`);
    expect((await tableOf(card("Every race")))[0].Winner).toBe(winner.driver_name);
    expect((await tableOf(card("Winning drivers")))[0].Wins).toBe(`${record.top_driver_wins}`);
    expect((await tableOf(card("Lap records")))[0]["Set by"]).toBe(
      `${record.lap_record_driver}, ${record.lap_record_season}`,
    );

    await visit("result/2025-02");
    await leaveBy(() => page.getByRole("button", { name: "Next race" }).press("Enter"));
    expect(await page.textContent("main .notice")).toContain("no result of this race yet");
    expect(await card("Qualifying").locator("tbody tr").count()).toBe(12);
    await page.getByRole("button", { name: "Previous race" }).focus();
    for (let step = 0; step < 3; step++) await leaveBy(() => page.keyboard.press("Enter"));
    expect(page.url()).toContain("#/result/2024-12");
    expect(await page.locator(".onward").count()).toBe(0);
  },
);

journey("the Races section leads to races without laps", folder, `race/${RACE}`, async ({ page, leaveBy, visit }) => {
  const pick = (label, option) => leaveBy(() => page.selectOption(`select[aria-label="${label}"]`, option));
  await pick("Race", { label: "Every race's result…" });
  await pick("Race", "2025-01");
  expect((await figuresOf(page)).Winner).toBe(
    (await one("from gold.grand_prix_results where race_ref = '2025-01' and position = 1")).driver_name,
  );
  await visit(`race/${RACE}`);
  await pick("Season", "2019");
  expect(page.url()).toContain("#/result/2019-12");
});

journey("History reaches the least of drivers", folder, "history", async ({ page, card, leaveBy }) => {
  const names = await column("select driver_name from gold.driver_careers order by starts, driver_ref");
  await card("Every driver").getByRole("button", { name: "Show all" }).press("Enter");
  expect((await tableOf(card("Every driver"))).map(({ Driver }) => Driver).sort()).toEqual(names.toSorted());
  await leaveBy(() => card("Every driver").getByRole("link", { name: names[0] }).click());
  expect(await heading(page)).toBe(names[0]);
  await leaveBy(() => page.goBack());
  await leaveBy(() => card("Career leaders: drivers").locator(".names a").first().click());
  expect((await figuresOf(page)).Wins).toBe(`${star.wins}`);
});

journey(
  "with one race from OpenF1, figures are marked or unknown",
  early,
  `driver/${earlyWinner.driver_ref}`,
  async (report) => {
    const { page, card, visit } = report;
    expect(await figuresOf(page)).toMatchObject({ Wins: "1", "Fastest laps": "–" });
    await page.locator(".figures > div", { hasText: "Wins" }).locator(".doubt").focus();
    expect(await page.textContent(".reason")).toMatch(/^Partial.*Provisional/);
    await visit("result/2025-01");
    expect(await page.textContent("main .notice")).toContain("lacks this race's result");
    await visit("result/2025-02");
    expect(await card("Result").locator('.doubt[data-reason^="Provisional"]').count()).toBe(12);
  },
);

browserTest(
  "points that the sources dispute are marked on the race and on the driver, until they are settled",
  async () => {
    const { page, card, leaveBy } = await openReport(disputed, {}, "result/2025-02");
    const marked = (title) => card(title).locator('tr:has(.doubt[data-reason*="disagree"])');
    expect(await texts(marked("Result"), ".place")).toEqual(["2", "3"]);
    expect(await marked("Sprint").count()).toBe(0);
    expect(await page.textContent("main > .notice")).toMatch(/the points of .* by the history, .* by OpenF1/);
    await leaveBy(() => marked("Result").locator("a").first().click());
    expect(await texts(marked("Every race"), ".place")).toEqual(["2"]);
    await page.close();

    const settled = await openReport(folder, {}, "result/2025-02");
    expect(await settled.page.locator(".doubt, main > .notice").count()).toBe(0);
    await settled.page.close();
  },
);

browserTest.each([
  ["whole", folder],
  ["partial", early],
])("in a %s lake, links lead to pages", async (_, site) => {
  const { page, visit, faults, brokenValues } = await openReport(site, {}, "history");
  const linked = new Set();
  for (const route of ["history", `race/${RACE}`, "season/2025", "result/2025-02", `team/${winner.constructor_ref}`]) {
    await visit(route);
    const routes = await page.$$eval('main a[href^="#/"]', (links) =>
      links.map((link) => link.getAttribute("href").slice(2)),
    );
    // The first and the last of each kind.
    for (const kind of ["driver/", "team/", "circuit/", "result/", "season/"]) {
      const ofKind = routes.filter((each) => each.startsWith(kind));
      for (const each of [...ofKind.slice(0, 1), ...ofKind.slice(-1)]) linked.add(each);
    }
  }
  expect(linked.size).toBeGreaterThan(8);
  for (const route of linked) {
    await visit(route);
    expect([await page.locator("main .search").count(), ...faults, ...(await brokenValues())], route).toEqual([0]);
  }
  await page.close();
});

browserTest("the SQL under each card gives that card's rows, and none of its volume's others", async () => {
  const { page, visit } = await openReport(folder, {}, "history");
  let compared = 0;
  for (const route of [
    `driver/${star.driver_ref}`,
    `team/${winner.constructor_ref}`,
    `circuit/${winner.circuit_ref}`,
    "result/2025-02",
  ]) {
    await visit(route);
    const cards = await page.$$eval(".card .sources", (panels) =>
      panels.map((panel) => {
        const open = (name) => [...panel.querySelectorAll("button")].find((each) => each.textContent === name).click();
        open("SQL");
        const sql = panel.querySelector("pre").textContent;
        open("Data");
        return {
          sql,
          rows: [...panel.querySelector("tbody").rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
        };
      }),
    );
    // The rows of a driver, team or circuit gain its name after its ref.
    const name = route.startsWith("result") ? [] : [await heading(page)];
    for (const { sql, rows } of cards) {
      const again = (await reader.rows(sql)).map((row) =>
        Object.values(row)
          .map((cell) => [cell ?? "–"].flat().join(", "))
          .toSpliced(1, 0, ...name),
      );
      expect(rows, sql).toEqual(again);
      expect(new Set(rows.map(([ref]) => ref))).toEqual(new Set([route.split("/")[1]]));
      compared++;
    }
  }
  expect(compared).toBeGreaterThanOrEqual(16);
  await page.close();
});

test("each result is in one volume, the one that the index points to", async () => {
  const { shelves } = siteOf(folder).index;
  const { results } = await one("select count(*) as results from gold.grand_prix_results");
  expect(shelves.result.length).toBeGreaterThan(1);
  for (const subject of ["driver", "team", "result"]) {
    const held = shelves[subject].flatMap((_, at) =>
      pageOf(folder, `${subject}-volume-${at}`).datasets.results.rows.map(([ref]) => ({ ref, at })),
    );
    expect(held).toHaveLength(results);
    expect(held.filter(({ ref, at }) => shelves[subject].findLastIndex((first) => first <= ref) !== at)).toEqual([]);
  }
});
