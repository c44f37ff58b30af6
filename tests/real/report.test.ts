import { join } from "node:path";
import { beforeAll, describe, expect } from "vitest";
import { browserTest, openReport, texts } from "../integration/report/browser.js";
import { siteOf } from "../integration/report/files.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";
import { scratchDir } from "../support/scratch.js";

describe.skipIf(!hasRecordings)("the report of the real 2025 season", () => {
  const folder = scratchDir();

  beforeAll(async () => {
    const replay = await startReplay();
    const lake = cliLake(replay);
    try {
      await lake.ok("backfill", "--season", 2025);
      await lake.ok("backfill", "--session", 9689, "--telemetry");
    } finally {
      replay.close();
    }
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    await lake.ok("report", "--output", folder);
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

  browserTest("draws every race and every season on a phone without a fault", async () => {
    const { visit, faults, brokenValues, overflow } = await openReport(folder, {
      viewport: { width: 360, height: 740 },
    });
    const routes = Object.keys(siteOf(folder).files).flatMap((id) =>
      /^lap-|^search$|-volume-/.test(id) ? [] : id.replace("-", "/"),
    );
    expect(routes.filter((route) => route.startsWith("race"))).toHaveLength(30);
    for (const route of routes) {
      await visit(route);
      expect({ route, faults, broken: await brokenValues(), overflow: await overflow() }).toEqual({
        route,
        faults: [],
        broken: [],
        overflow: 0,
      });
    }
  });
});
