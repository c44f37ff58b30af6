import { join } from "node:path";
import { beforeAll, describe, expect } from "vitest";
import { numbersIn } from "../../report/browser/charts/runs.js";
import { browserTest, journey, openReport, texts } from "../integration/report/browser.js";
import { siteOf } from "../integration/report/files.js";
import { hatchedOf, lastLapOf, linesOf, storyOf } from "../integration/report/lap-charts.js";
import { suggest } from "../integration/report/searching.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";
import { scratchDir } from "../support/scratch.js";

describe.skipIf(!hasRecordings)("the report of the real 2025 season", () => {
  const folder = scratchDir();
  let lake;

  beforeAll(async () => {
    const replay = await startReplay();
    lake = cliLake(replay);
    try {
      await lake.ok("backfill", "--season", 2025);
      await lake.ok("backfill", "--session", 9689, "--telemetry");
    } finally {
      replay.close();
    }
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    await lake.ok("report", "--output", folder);
  });

  browserTest("finds a driver who has only practised", async () => {
    const { page, leaveBy } = await openReport(folder);
    expect(await suggest(page, "iwasa")).toEqual(["Ayumu Iwasa"]);
    await leaveBy(() => page.keyboard.press("Enter"));
    expect(await page.textContent("main")).toMatch(/Ayumu Iwasa.*in practice/);
    await page.close();
  });

  browserTest("shows what happened", async () => {
    const { page, card, visit, faults } = await openReport(folder);
    expect(await page.textContent("h1")).toBe("Abu Dhabi Grand Prix");
    expect(await page.textContent(".figures")).toMatch(/Max Verstappen.*12\.594.*Charles Leclerc1:26\.725 on lap 45/);

    await visit("race/9693");
    expect(await card("Race trace").locator('.periods rect[aria-label="Safety car"]').count()).toBe(3);
    expect((await texts(card("Qualifying gaps"), ".values text")).slice(0, 2)).toEqual(["1:15.096", "+0.084"]);
    expect(await card("Speed around").textContent()).toContain("Lando Norris's 1:15.096");

    await card("Lap comparison").locator(".verdict", { hasText: "VER is 0.385 s slower than NOR" }).waitFor();

    // Silverstone was wet, with four neutralisations, and dried by 15 s a lap.
    await visit("race/9947");
    const ticks = (title) => texts(card(title), '[aria-label="y-axis tick label"] text');
    expect(await ticks("Race trace")).toEqual(["1:30", "1:35", "1:40", "1:45"]);
    expect(Math.max(...(await ticks("Pace against consistency")))).toBeLessThan(1.5);
    expect((await texts(card("Gap to the leader"), ".ends text")).slice(0, 3)).toEqual(["NOR", "PIA", "HUL"]);

    await visit("season/2025");
    expect(await page.textContent(".figures")).toMatch(
      /Lando Norris423 points · 2 ahead of Max Verstappen.*McLaren833/,
    );
    await visit("season/1988");
    expect(await page.textContent(".figures")).toContain("Ayrton Senna90 points · 3 ahead of Alain Prost");
    expect(faults).toEqual([]);
  });

  journey("tells Silverstone's story", folder, "race/9947", async ({ page }) => {
    expect(await page.textContent(".summary")).toMatch(
      /^52 laps, with 2 changes of lead, .* 2 virtual safety cars, 2 safety cars, 2 penalties and 4 retirements/,
    );
    expect((await storyOf(page)).filter((line) => /Norris|Piastri|Verstappen/.test(line))).toEqual([
      "Lap 1: Max Verstappen leads from pole",
      "Lap 8: Oscar Piastri passes Max Verstappen for the lead",
      "Lap 25: Oscar Piastri gets a 10 s penalty (safety car infringement; served on lap 43)",
      "Lap 44: Lando Norris takes the lead from Oscar Piastri in the pit stops",
      "Finish: Lando Norris wins by 6.812 s from Oscar Piastri",
    ]);
  });

  journey("draws nothing of the laps that Miami and the Shanghai sprint lack", folder, "race/10033", async (report) => {
    const { page, card, visit } = report;
    const positions = card("Positions by lap");
    expect(await page.textContent("main > .notice")).toContain("laps 2 to 24 of every car; lap 25 of PIA, NOR, RUS");
    expect((await linesOf(positions))["Oscar Piastri"]).toEqual([
      [0, 0],
      [26, 57],
    ]);
    expect(await hatchedOf(card("Gap to the leader"))).toEqual([[1, 25]]);
    expect(await card("Tyre strategy").locator(".notice").textContent()).toContain("inferred");

    await visit("race/9993");
    expect(await page.textContent("main > .notice")).toContain("laps 15 to 19 of every car");
    expect([await lastLapOf(positions), await hatchedOf(positions)]).toEqual([19, [[14, 19]]]);
    // Piastri passed Verstappen, and Norris passed Stroll, after the laps end.
    expect((await texts(positions, ".ends text")).slice(0, 9).join(" ")).toBe("HAM PIA VER RUS LEC TSU ANT NOR STR");

    // Of the season's Grands Prix, only Miami lacks laps.
    await visit("season/2025");
    expect((await texts(card("Pace by race"), ".values text")).filter((text) => text.endsWith("*"))).toHaveLength(10);
  });

  browserTest("draws every race and every season on a phone without a fault", async () => {
    const { card, visit, faults, brokenValues, overflow } = await openReport(folder, {
      viewport: { width: 360, height: 740 },
    });
    const routes = Object.keys(siteOf(folder).files).flatMap((id) =>
      /^lap-|^search$|-volume-/.test(id) ? [] : id.replace("-", "/"),
    );
    expect(routes.filter((route) => route.startsWith("race"))).toHaveLength(30);
    const placed =
      await lake.rows(`select 'race/' || session_key as route, driver_name, list(lap_number order by lap_number) as laps
      from gold.race_laps where running_position is not null group by all`);
    for (const route of routes) {
      await visit(route);
      // A line covers the laps whose place is known, and no others.
      const cars = placed.filter((car) => car.route === route);
      const lines = cars.length > 0 ? await linesOf(card("Positions by lap")) : {};
      for (const { driver_name, laps } of cars)
        expect(lines[driver_name].flatMap(numbersIn).filter(Boolean), `${route} ${driver_name}`).toEqual(laps);
      expect({ route, faults, broken: await brokenValues(), overflow: await overflow() }).toEqual({
        route,
        faults: [],
        broken: [],
        overflow: 0,
      });
    }
  });
});
