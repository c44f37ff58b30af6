import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { RECIPES } from "../integration/cookbook/recipes.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

/** Values that each answer's first row holds. */
const ANSWERS = {
  "Who won each race?": ["Australian Grand Prix", "Lando Norris", "McLaren"],
  "What are the standings now?": [1, "Andrea Kimi Antonelli", "Canadian Grand Prix", false],
  "What does the leader need at the next race?": [6, "Andrea Kimi Antonelli", "George Russell", true, 25, 381],
  "What happened in the last race?": ["Canadian Grand Prix", 1, "Andrea Kimi Antonelli", 25],
  "How does one driver compare with another?": [2026, 5],
  "How did a race go, if I know only its circuit?": ["Max Verstappen", "MEDIUM > HARD"],
  "Who was really fastest?": ["Max Verstappen", 1],
  "Who gained the most places, and on what tyres?": ["Nico Hülkenberg", 19, 3, 16],
  "When did the lead change?": [1, "Max Verstappen"],
  "Who overtook the most?": ["Lewis Hamilton", 9, 0, 2],
  "Who was penalised, and what for?": ["Liam Lawson", 14, "time", 5, "driving erratically", "served", 21],
  "Where does a pit stop cost the most?": ["Emilia Romagna Grand Prix", "green", 28.1, 12],
  "Who undercut whom?": [7, "Nico Hülkenberg", "Alexander Albon", 1.825, 2.796, true],
  "When was the safety car out, and how many cars stopped under it?": ["safety_car", 7, 10, 18],
  "Which compound wore fastest?": ["SOFT", 0.1117, 475],
  "Who was stuck in traffic?": ["Isack Hadjar", 62, 66],
  "Where did the fastest cars gain their time?": ["Max Verstappen", 27.337, 27.296],
  "Who had the best long run?": ["Lando Norris", "MEDIUM", 9, 81.921, -0.671],
  "Who was fastest in each sector, and through the speed trap?": ["Lando Norris", 1, 5, 328, 12],
  "Why were a driver's laps left out?": [129.12, ["first_lap", "safety_car"]],
  "Who left the most time on the table in Q3?": ["George Russell", 75.546, 0.059],
  "How did the best laps differ in speed and throttle?": ["Lando Norris", 75.096, 329],
  "Who beat their team-mate in qualifying, and by how much?": ["Fernando Alonso", "Lance Stroll", 24, 0],
  "Which team has the best pit stops?": ["Ferrari", 2.3],
  "Who is in form?": ["Max Verstappen", 105],
  "Who lost the most race laps to track limits?": ["Andrea Kimi Antonelli", 34],
  "Which races are incomplete?": ["Miami Grand Prix", 559, 1002],
  "Who has won the most?": ["Lewis Hamilton", 105, 7],
  "Which titles were closest?": [1984, "Alain Prost", 0.5],
  "Where does pole matter most?": ["Circuit de Barcelona-Catalunya", 35],
  "Who won from furthest back?": [1983, "John Watson", 22],
};

const replay = hasRecordings ? await startReplay() : undefined;
afterAll(() => replay?.close());

describe.skipIf(!hasRecordings)("the cookbook on the recordings", () => {
  const lake = cliLake(replay);

  beforeAll(async () => {
    await lake.ok("backfill", "--season", 2025);
    await lake.ok("backfill", "--season", 2025, "--race", "melbourne", "--sessions", "qualifying", "--telemetry");
    await lake.ok("import", "kaggle:jtrotman/formula-1-race-data");
  });

  test("the README's question has the answer that it shows", async () => {
    const [, sql, answer] = /f1lake sql "(.*?)".*?```text\n(.*?)```/s.exec(readFileSync("README.md", "utf8"));
    expect((await lake.ok("sql", sql)).stdout).toContain(answer);
  });

  // f1db.test.ts asks those that need F1DB.
  test.each(Object.keys(RECIPES).filter((question) => !/engine_careers|lap_records/.test(RECIPES[question])))(
    "%s",
    async (question) => {
      const [first] = await lake.rows(RECIPES[question]);
      expect(Object.values(first)).toEqual(expect.arrayContaining(ANSWERS[question]));
    },
  );
});
