import { join } from "node:path";
import { afterAll, beforeAll, describe, expect } from "vitest";
import { journey, texts } from "../integration/report/browser.js";
import { endLabels, headToHead, tableOf } from "../integration/report/season-cards.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";
import { scratchDir } from "../support/scratch.js";

const replay = hasRecordings ? await startReplay() : undefined;
afterAll(() => replay?.close());

describe.skipIf(!hasRecordings)("the Season and Model pages of the real history", () => {
  const folder = scratchDir();

  beforeAll(async () => {
    const lake = cliLake(replay);
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    await lake.ok("train");
    await lake.ok("report", "--output", folder);
  });

  journey("the excluded are shown, and said to be", folder, "season/2007", async ({ page, card, visit }) => {
    expect(await page.textContent("main")).toContain("McLaren was excluded from the constructors' championship");
    const teams = await tableOf(card("Constructors' standings"));
    expect([teams[0], teams.at(-1)]).toMatchObject([
      { Pos: "1", Team: "Ferrari", Points: "204" },
      { Pos: "EX", Team: "McLaren", Points: "218" },
    ]);
    expect((await endLabels(card("Constructors' championship"))).slice(0, 2)).toEqual([
      expect.stringMatching(/^EX McLa/),
      "Ferrari",
    ]);
    // Hamilton and Alonso both had 109 points.
    expect((await endLabels(card("Drivers' championship"))).slice(0, 3)).toEqual(["RAI", "HAM", "ALO"]);
    // The published standings leave him out.
    expect((await tableOf(card("Drivers' standings"))).at(-1)).toMatchObject({
      Pos: "–",
      Driver: "Markus Winkelhock",
      Wins: "0",
      Points: "0",
    });

    await visit("season/1997");
    expect(await page.textContent("main")).toContain("Michael Schumacher was excluded from the drivers' championship");
    expect(await tableOf(card("Drivers' standings"))).toContainEqual(
      expect.objectContaining({ Pos: "EX", Driver: "Michael Schumacher", Wins: "5", Points: "78" }),
    );
    expect((await endLabels(card("Drivers' championship")))[1]).toMatch(/^EX M\. S/);
  });

  journey("dropped scores, deductions and shared drives are told", folder, "season/1988", async ({ card, visit }) => {
    const drivers = card("Drivers' standings");
    expect(await drivers.textContent()).toMatch(/best 11 results of 16.*Prost scored 105 in all, to Ayrton Senna's 94/);
    expect(await drivers.locator(".about a").allTextContents()).toEqual(["Alain Prost", "Ayrton Senna"]);
    expect((await tableOf(drivers))[1]).toMatchObject({ Driver: "Alain Prost", Scored: "105", Points: "87" });
    expect(await card("The title race").textContent()).toContain("drivers' title at the Japanese Grand Prix");

    await visit("season/2020");
    expect(await card("Constructors' standings").textContent()).toContain("15 points from Racing Point");

    await visit("season/1951");
    expect(await drivers.textContent()).toContain("drivers who shared a car split its points");
    expect((await tableOf(card("Calendar")))[3].Winner).toBe("Luigi Fagioli and Juan Fangio");
    const moss = drivers.getByRole("link", { name: "Stirling Moss" });
    expect(await moss.isVisible()).toBe(false);
    await drivers.locator("summary").press("Enter");
    expect(await moss.isVisible()).toBe(true);
  });

  journey("the two Hills are told apart", folder, "season/1962", async ({ page, card, visit }) => {
    const chart = card("Drivers' championship");
    expect(await endLabels(chart)).toEqual(expect.arrayContaining(["G. Hill", "P. Hill"]));
    await chart.getByRole("button", { name: "P. Hill" }).press("Space");
    await page.reload();
    await chart.waitFor();
    expect((await endLabels(chart)).filter((label) => label.includes("Hill"))).toEqual(["G. Hill"]);

    // On a phone Brabham-Repco, Brabham-Climax and Brabham-BRM are all cut short.
    await visit("season/1966");
    const teams = await endLabels(card("Constructors' championship"));
    expect(teams.filter((label) => label.startsWith("Br")).length).toBeGreaterThan(1);
    expect(new Set(teams).size).toBe(teams.length);
  });

  journey("team-mates of 2026 agree with the standings", folder, "season/2026", async ({ page, card, visit }) => {
    const standings = await tableOf(card("Drivers' standings"));
    const pointsOf = (name) => standings.find(({ Driver }) => Driver.endsWith(name)).Points;
    const pairs = (await headToHead(card("Team-mates"), "Points")).map((pair) => pair.split(" "));
    expect(pairs).toHaveLength(11);
    // This copy's standings and results disagree on three drivers, who are marked in both places.
    const sides = pairs.flatMap(([own, points, matePoints, mate]) => [
      [own, points],
      [mate, matePoints],
    ]);
    expect(sides.filter(([name, points]) => points !== pointsOf(name)).map((side) => side.join(" "))).toEqual([
      "Leclerc 79*",
      "Hamilton 70*",
      "Colapinto 13*",
    ]);
    expect(await card("Team-mates").textContent()).toContain("disagree with the results: Charles Leclerc 75");
    await card("Drivers' standings").locator(".doubt").first().focus();
    expect(await page.textContent(".reason")).toContain("The results give 79 points");
    for (const title of ["Drivers' standings", "Constructors' standings"]) {
      const hidden = await card(title)
        .locator(".scroller")
        .evaluate((box) => box.scrollWidth - box.clientWidth);
      expect(hidden, `pixels of ${title} out of view`).toBe(0);
    }
    expect((await headToHead(card("Team-mates"), "Qualifying"))[0]).toBe("Antonelli 3 2 Russell");

    await visit("season/1988");
    expect((await headToHead(card("Team-mates"), "Qualifying"))[0]).toBe("Prost 2 14 Senna");
    expect(await card("Team-mates").textContent()).toContain("the place on the grid stands in");
  });

  journey("the model owns up to its title odds", folder, "model", async ({ page, card }) => {
    expect(await page.textContent("h1")).toBe("Who will win the Monaco Grand Prix?");
    expect(await card("How far to trust").textContent()).toMatch(
      /title odds of 2022 to 2025 were too sure.*McLaren won in 2024.*only 8 titles.*2000 to 2021 were too cautious/,
    );
    expect((await texts(card("Ratings of 2026"), ".names text"))[0]).toBe("Max Verstappen");
  });
});
