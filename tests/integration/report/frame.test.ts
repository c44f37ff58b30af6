import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { LakeReader } from "../../../lake/read/reader.js";
import { raceFreshness } from "../../../pipelines/formula1/freshness.js";
import { ageNotice } from "../../../report/browser/age.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { journey, texts } from "./browser.js";
import { filesIn, pageOf, siteOf } from "./files.js";

// The next race has only qualified.
const [RACE, NEXT] = [2025017, 2025027];
const DAY_MS = 24 * 3_600_000;
const server = await startSampleServer({
  races: 2,
  drivers: 6,
  laps: 16,
  earlierSeasons: 12,
  earlierRaces: 2,
  telemetryCars: 3,
  faults: false,
  sessions: ["Qualifying", "Race"],
});
afterAll(() => server.close());
// The last car lacks some laps, which marks its figures.
const lastCar = server.rows("session_result", RACE).at(-1).driver_number;
server.revise = (endpoint, key, rows) =>
  endpoint === "laps" && key === RACE
    ? rows.filter((lap) => lap.driver_number !== lastCar || lap.lap_number > 3)
    : rows;

const lake = cliLake(server);
const [folder, displaced, failed] = [scratchDir(), scratchDir(), scratchDir()];
await lake.ok("backfill", "--telemetry", ...[RACE - 1, RACE, NEXT - 1].flatMap((key) => ["--session", key]));
await lake.ok("import", "kaggle:fictional/history");
await lake.ok("train");
await lake.ok("report", "--output", folder);
await lake.ok("rebuild", "--pipeline", join(import.meta.dirname, "displacing.ts"));
await lake.ok("train");
await lake.ok("report", "--output", displaced);
const SQL = "select ('/private/' || compound)::int as stints from gold.stints";
const failedRun = await startCli(["run", "--report", failed], { ...lake.env, SQL }).done;

const drivers = server.rows("session_result", RACE).map(({ driver_number }) => {
  const { name_acronym, last_name } = server.rows("drivers", RACE).find((each) => each.driver_number === driver_number);
  return { number: driver_number, code: name_acronym, name: last_name };
});
const buttonOf = (card, name) => card.getByRole("button", { name, exact: true });
const hashOf = (page) => new URL(page.url()).hash;
const press = (target, isPhone) => (isPhone ? target.tap() : target.press("Enter"));

async function saved(card, name, isPhone) {
  const [download] = await Promise.all([card.page().waitForEvent("download"), press(buttonOf(card, name), isPhone)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Moves a real finger through these points. */
async function drag(page, ...points) {
  const session = await page.context().newCDPSession(page);
  for (const [at, point] of points.entries())
    await session.send("Input.dispatchTouchEvent", { type: at ? "touchMove" : "touchStart", touchPoints: [point] });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

journey("choices hold across charts, reload, Back and a change of theme", folder, "", async (report) => {
  const { page, card, leaveBy, isPhone } = report;
  expect(hashOf(page)).toBe(`#/race/${RACE}`);
  const [first, , third] = drivers;
  const [gaps, comparison] = [card("Gap to the leader"), card("Lap comparison")];
  for (const name of ["None", third.code, first.code]) await press(buttonOf(gaps, name), isPhone);
  await press(buttonOf(card("Race trace"), "All laps"), isPhone);
  await press(buttonOf(comparison, "Race"), isPhone);
  await comparison.getByLabel("First driver").selectOption({ index: 2 });
  const pair = (await texts(comparison, "option:checked")).map((text) => text.slice(0, 3));
  const address = `#/race/${RACE}?drivers=${first.code},${third.code}&laps=all-laps&compare-in=race&compare=${pair}`;
  const holds = async () => {
    await comparison.locator(".verdict", { hasText: new RegExp(`^Race: (?=.*${pair[0]})(?=.*${pair[1]})`) }).waitFor();
    expect(hashOf(page)).toBe(address);
    for (const title of ["Race trace", "Gap to the leader", "Positions by lap"])
      expect((await texts(card(title), ".ends text")).sort(), title).toEqual([first.code, third.code].sort());
    expect(await texts(card("Race trace"), '.choice [aria-pressed="true"]')).toEqual(["All laps"]);
  };
  await holds();
  await page.reload();
  await holds();

  await gaps.evaluate((card) => {
    scrollTo(0, 0);
    card.scrollIntoView();
  });
  const place = () => page.evaluate(() => scrollY);
  const before = await place();
  await page.waitForFunction(() => history.state?.scrollY === scrollY);
  await leaveBy(() => page.locator("nav a", { hasText: "Health" }).dispatchEvent("click"));
  expect([await place(), await page.textContent(":focus")]).toEqual([0, "Health"]);
  await leaveBy(() => page.goBack());
  await holds();
  await leaveBy(() => page.emulateMedia({ colorScheme: "dark" }));
  await holds();
  expect([await place(), before > 1000]).toEqual([before, true]);
});

journey(
  "an address that is wrong falls back or offers the search",
  folder,
  `race/${RACE}?drivers=XXX,${drivers[1].code}&laps=%&compare=XXX&compare-in=<b>`,
  async ({ page, card, visit, leaveBy, isPhone }) => {
    expect(await texts(card("Positions by lap"), ".ends text")).toEqual([drivers[1].code]);
    await card("Lap comparison").locator(".verdict", { hasText: "Qualifying:" }).waitFor();
    for (const route of ["race/1", "season/1", "driver/nobody", "%E0", "nowhere"]) {
      await visit(route);
      expect(await page.locator("main").getByRole("combobox").count(), route).toBe(1);
    }
    await page.locator("main").getByRole("combobox").fill(drivers[0].name);
    await page.locator("main").getByRole("option").first().waitFor();
    await leaveBy(() => page.keyboard.press("Enter"));
    expect(await page.textContent("h1")).toMatch(new RegExp(drivers[0].name, "i"));
    const csv = await saved(card("Season by season"), "CSV", isPhone);
    expect(String(csv.bytes)).toContain(`,${await page.textContent("h1")},`);
  },
);

journey("typing in a picker opens only what was typed", folder, "season/2025", async ({ page, leaveBy, visit }) => {
  const visits = () => page.evaluate(() => history.length);
  const before = await visits();
  const seasons = page.locator('.page-head select[aria-label="Season"]');
  // The first three keys also begin 2019.
  await leaveBy(() => seasons.pressSequentially("2013", { delay: 100 }));
  expect([hashOf(page), await visits()]).toEqual(["#/season/2013", before + 1]);
  await page.keyboard.type("202");
  await page.keyboard.press("Escape");
  expect([hashOf(page), await seasons.inputValue()]).toEqual(["#/season/2013", "2013"]);
  await leaveBy(() => page.keyboard.press("ArrowUp"));
  expect(hashOf(page)).toBe("#/season/2014");

  await visit(`race/${RACE}`);
  await page.locator('.page-head select[aria-label="Race"]').pressSequentially("ostr");
  expect(hashOf(page)).toBe(`#/race/${RACE}`);
  await leaveBy(() => page.keyboard.press("Enter"));
  expect(await page.textContent("h1")).toContain("Ostrelia");
});

journey("a chart is saved as CSV with names, and as an image", folder, `race/${RACE}`, async (report) => {
  const { page, card, isPhone } = report;
  const positions = card("Positions by lap");
  const csv = await saved(positions, "CSV", isPhone);
  expect(csv.name).toBe("2025-fictional-valdoria-grand-prix-positions-by-lap.csv");
  const [head, ...lines] = String(csv.bytes).trim().split("\n");
  expect(head).toContain("driver_name");
  expect(lines.filter((line) => line.toLowerCase().includes(drivers[0].name.toLowerCase()))).toHaveLength(16);
  await card("Lap comparison").locator(".verdict").waitFor();
  const traces = String((await saved(card("Lap comparison"), "CSV", isPhone)).bytes).trim();
  expect(new Set(traces.split("\n").map((line) => line.split(",")[2])).size).toBe(3);

  await press(buttonOf(positions, "None"), isPhone);
  await press(buttonOf(positions, drivers[0].code), isPhone);
  const colour = await positions.locator("g.series").first().getAttribute("stroke");
  await page.evaluate(() => {
    const { decode } = Image.prototype;
    Image.prototype.decode = function () {
      window.source ??= decodeURIComponent(this.src.slice(this.src.indexOf(",") + 1));
      return decode.call(this);
    };
  });
  const { bytes } = await saved(positions, "Image", isPhone);
  const seen = await page.evaluate(async (png) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = new DataView(context.getImageData(0, 0, image.width, image.height).data.buffer);
    const counts = {};
    for (let at = 0; at < pixels.byteLength; at += 4)
      counts[pixels.getUint32(at) >>> 8] = -~counts[pixels.getUint32(at) >>> 8];
    return { width: image.width, counts, source: window.source };
  }, bytes.toString("base64"));
  // The same width on any screen, with the line drawn right across it.
  expect(seen.width).toBe(2360);
  expect(seen.counts[Number.parseInt(colour.slice(1), 16)]).toBeGreaterThan(2000);
  expect(seen.source).toMatch(/Valdoria Grand Prix.*2025.*<h2>Positions by lap.*class="chip".*OpenF1.*CC BY-NC-SA/s);
});

journey("the comparison's cursor follows a finger, a mouse and the keys", folder, `race/${RACE}`, async (report) => {
  const { page, card, isPhone } = report;
  const slider = card("Lap comparison").getByRole("slider");
  await slider.evaluate((box) => box.scrollIntoView({ block: "start" }));
  const metres = async () => {
    const readings = await texts(slider, ".cursor text:visible");
    expect(readings).toHaveLength(4);
    return Number(/at ([\d,]+) m/.exec(readings[1])[1].replace(",", ""));
  };
  await slider.press("End");
  const length = await metres();
  await slider.press("Home");
  await slider.press("ArrowRight");
  expect((await metres()) / length).toBeCloseTo(0.01, 2);

  const strips = slider.locator(".cursor > rect");
  const [start, end] = [await strips.first().boundingBox(), await strips.last().boundingBox()];
  const path = [0.2, 0.4, 0.6, 0.8].map((share) => ({ x: start.x + (end.x - start.x) * share, y: start.y + 100 }));
  if (isPhone) await drag(page, ...path);
  else for (const { x, y } of path) await page.mouse.move(x, y);
  await expect.poll(async () => (await metres()) / length).toBeCloseTo(0.8, 1);
});

journey("row labels stay in view as a table or a matrix scrolls", folder, "season/2025", async (report) => {
  const { page, card, isPhone } = report;
  const pace = card("Pace by race");
  await press(buttonOf(pace, "Data"), isPhone);
  // Two races fit any screen, so the boxes are narrowed until they scroll.
  await page.addStyleTag({ content: ".scroller { max-width: 150px }" });
  for (const label of ["svg.row-label text", "td.row-label"]) {
    const box = pace.locator(".scroller", { has: page.locator(label) }).first();
    await box.evaluate((each) => each.scrollTo(each.querySelector("td.row-label")?.offsetLeft + 30 || 1000, 0));
    expect(await box.evaluate((each) => each.scrollLeft)).toBeGreaterThan(10);
    const [outer, inner] = [await box.boundingBox(), await box.locator(label).first().boundingBox()];
    expect(inner.x - outer.x, label).toBeGreaterThanOrEqual(-1);
    expect(inner.x - outer.x, label).toBeLessThan(100);
  }
});

journey("a marked figure gives its reason to a finger and to the keyboard", folder, `race/${RACE}`, async (report) => {
  const { page, card, isPhone } = report;
  const mark = card("Leaderboard").locator(".doubt:visible").first();
  await (isPhone ? mark.tap() : mark.focus());
  expect(await page.getByRole("tooltip").textContent()).toMatch(/missing lap/);
  const { x, width } = await page.getByRole("tooltip").boundingBox();
  expect([x >= 0, x + width <= page.viewportSize().width]).toEqual([true, true]);
  await (isPhone ? card("Leaderboard").locator("h2").tap() : page.keyboard.press("Escape"));
  expect(await page.getByRole("tooltip").count()).toBe(0);
});

journey("a report that has grown old says so", folder, "health", async ({ page, visit }) => {
  const banner = page.locator('.banner[role="status"]');
  expect(await banner.isVisible()).toBe(false);
  await page.clock.setFixedTime(Date.parse(siteOf(folder).publishedAt) + 40 * DAY_MS);
  await visit("history");
  expect(await banner.innerText()).toContain("last changed 40 days ago");
});

test("a report is old a day after the next race, however near or far that is", async () => {
  const [race] = await lake.rows(`select date_end from silver.cleaned_sessions where session_key = ${NEXT}`);
  const end = Date.parse(race.date_end);
  const reader = await LakeReader.open(lake.dir);
  vi.useFakeTimers({ toFake: ["Date"], now: end - 60 * DAY_MS });
  const { next } = await raceFreshness(reader).finally(() => {
    vi.useRealTimers();
    reader.close();
  });
  const site = (daysBefore) => ({ next, publishedAt: new Date(end - daysBefore * DAY_MS).toISOString() });
  expect(ageNotice(site(60), end + DAY_MS / 2)).toBeUndefined();
  expect(ageNotice(site(1), end + 2 * DAY_MS)).toMatch(/3 days ago.*lacks the 2025 Fictional Ostrelia Grand Prix/);
  expect(ageNotice({ ...site(1), isSample: true }, end + 99 * DAY_MS)).toBeUndefined();
});

journey(
  "a stale table is marked on the cards that read it, and a failed run shows",
  failed,
  "charts",
  async (report) => {
    const { page, card, leaveBy, isPhone } = report;
    expect(await texts(card("Direct"), ".notice")).toEqual([expect.stringMatching(/^Stale: gold\.mine /)]);
    expect(await texts(card("Downstream"), ".notice")).toEqual([expect.stringMatching(/^Stale: gold\.downstream /)]);
    expect(await texts(card("Unharmed"), ".notice")).toEqual([]);
    expect(String((await saved(card("Direct"), "CSV", isPhone)).bytes)).toMatch(
      /^\ufeffwho,stints,change\n"'=HYPERLINK\(""x""\), Räikkönen",\d+,-1\.5\n$/,
    );

    await leaveBy(() => press(page.getByRole("link", { name: "Health failing" }), isPhone));
    expect(await page.textContent(".headline")).toMatch(/^Failing/);
    expect(await texts(page, ".notice.problem")).toContain("gold.mine is stale. f1lake status says why.");
    expect((await texts(card("Recent runs"), ".pill"))[0]).toBe("failed");
    await card("Lineage").getByLabel("Table").selectOption("gold.mine");
    await page.reload();
    expect(await card("Lineage").locator(".chosen").textContent()).toMatch(/^gold\.mine.*stale$/);
  },
);

test("the error of a stale table, which can quote its rows, is not published", () => {
  expect(failedRun).toMatchObject({ code: 1, stderr: expect.stringContaining("/private/") });
  expect(Object.values(filesIn(failed)).join()).not.toContain("/private/");
});

test("every page keeps its rows when users' tables have taken the built-in tables' names", () => {
  const ids = Object.keys(siteOf(folder).files).filter((id) => id !== "health");
  const rowsIn = (report, id) => Object.entries(pageOf(report, id).datasets).map(([name, { rows }]) => [name, rows]);
  for (const id of ids) expect(rowsIn(displaced, id), id).toEqual(rowsIn(folder, id));
  expect(JSON.stringify(pageOf(displaced, `race-${RACE}`))).toContain("gold.builtin_");
});
