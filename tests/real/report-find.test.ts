import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect } from "vitest";
import { browserTest, journey, openReport, texts } from "../integration/report/browser.js";
import { figuresOf, suggest, tableOf } from "../integration/report/searching.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { scratchDir } from "../support/scratch.js";

describe.skipIf(!hasRecordings)("finding things in the real history", () => {
  const folder = scratchDir();

  beforeAll(async () => {
    const lake = cliLake();
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    await lake.ok("import", join(RECORDINGS, "f1db/f1db-csv-2026.11.tgz"));
    await lake.ok("report", "--output", folder);
  });

  journey("from Kubica to his win, and from Monza to 1988", folder, "history", async ({ page, card, leaveBy }) => {
    const open = async (query) => {
      await suggest(page, query);
      await leaveBy(() => page.keyboard.press("Enter"));
    };
    await open("kubica");
    expect(await figuresOf(page)).toMatchObject({ "Best season": "4th", Starts: "99", Wins: "1", Podiums: "12" });
    expect((await tableOf(card("Team-mates")))[0]).toMatchObject({ "Team-mate": "Nick Heidfeld", Starts: "57" });
    await leaveBy(() => page.locator(".figures a", { hasText: "2008 Canadian GP" }).press("Enter"));
    expect(await figuresOf(page)).toMatchObject({ Winner: "Robert Kubica", Pole: "Lewis Hamilton" });

    await open("monza");
    expect(await figuresOf(page)).toMatchObject({ "Grands Prix": "75", "Lap record, latest layout": "1:20.901" });
    expect((await tableOf(card("Winning teams")))[0]).toMatchObject({ Name: "Ferrari", Wins: "20" });
    expect((await tableOf(card("Lap records"))).map(({ Length }) => Length)).toContain("10.000 km");

    await open("monza 1988");
    const result = await tableOf(card("Result"));
    expect(result[1]).toMatchObject({ Driver: "Michele Alboreto", Time: "+0.502", Pts: "6" });
    expect(result[9]).toMatchObject({ Driver: "Ayrton Senna", Grid: "1", Time: "+2 laps (Collision)" });
    expect(result.at(-1)).toMatchObject({ Pos: "DNQ", Grid: "–" });
    expect((await tableOf(card("Retirements"))).slice(-2)).toEqual([
      { Driver: "Alain Prost", Laps: "34", Cause: "Engine" },
      { Driver: "Ayrton Senna", Laps: "49", Cause: "Collision" },
    ]);
  });

  browserTest("the search puts first what a fan means, and tells namesakes apart", async () => {
    const { page } = await openReport(folder, {}, "history");
    for (const [query, first] of Object.entries({
      RAIKKONEN: "Kimi Räikkönen",
      sen: "Ayrton Senna",
      msc: "Michael Schumacher",
      verstapen: "Max Verstappen",
      redbull: "Red Bull",
      ferrari: "Ferrari",
      spa: "Circuit de Spa-Francorchamps",
      imola: "Autodromo Enzo e Dino Ferrari",
      "austin 2021": "2021 United States Grand Prix",
      "italy 88": "1988 Italian Grand Prix",
      "hill 1961": "Graham Hill",
    })) {
      expect((await suggest(page, query))[0], query).toBe(first);
    }
    expect((await suggest(page, "hill")).slice(0, 3)).toEqual(["Damon Hill", "Graham Hill", "Phil Hill"]);
    expect((await texts(page, '[role="option"] .detail')).slice(0, 2)).toEqual([
      "British · 1992–1999",
      "British · 1958–1975",
    ]);
    await page.close();
  });

  browserTest("the odd corners of the record book read as they should", async () => {
    const { page, card, visit, faults } = await openReport(folder, {}, "result/1951-04");
    expect((await figuresOf(page)).Winner.split(", ").sort()).toEqual(["Juan Fangio", "Luigi Fagioli"]);
    await visit("result/1955-01");
    expect((await figuresOf(page)).Classified).toBe("7 of 21 cars");
    await visit("result/2005-02");
    expect((await tableOf(card("Qualifying")))[1]).toMatchObject({
      Driver: "Jarno Trulli",
      Q1: "1:32.672",
      Q2: "1:35.253",
    });
    await visit("result/2015-04");
    expect(await card("Result").locator('.doubt[data-reason*="grid slot"]').count()).toBe(2);
    expect(await page.textContent("main > .notice")).toContain("Jenson Button and Will Stevens");
    await visit("driver/michael_schumacher");
    expect((await tableOf(card("Season by season"))).find(({ Season }) => Season === "1997")).toMatchObject({
      Place: "Excluded",
      Points: "78",
    });
    await visit("driver/senna");
    const prost = (await tableOf(card("Team-mates"))).find((row) => row["Team-mate"] === "Alain Prost");
    expect(prost).toMatchObject({ Starts: "32", Qualifying: "28–4" });
    await visit("team/team_lotus");
    expect(await card("All of Lotus").textContent()).toContain("79 wins and 7 titles");
    await visit("team/toleman");
    expect(await texts(card("The same team"), "tbody a")).toEqual([
      "Benetton",
      "Renault",
      "Lotus F1",
      "Alpine F1 Team",
    ]);
    expect(faults).toEqual([]);
    await page.close();
  });

  browserTest.each(["team/ferrari", "circuit/monaco", "result/1989-01"])(
    "%s fits a small phone, and loads under 1 MB",
    async (route) => {
      const { page, requests, faults, brokenValues, overflow } = await openReport(
        folder,
        { viewport: { width: 360, height: 740 } },
        route,
      );
      expect([await overflow(), ...faults, ...(await brokenValues())]).toEqual([0]);
      expect(await page.locator(".figures").count()).toBe(1);
      expect(requests.reduce((bytes, url) => bytes + statSync(fileURLToPath(url)).size, 0)).toBeLessThan(1e6);
      await page.close();
    },
  );
});
