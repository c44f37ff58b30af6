import { afterAll, beforeAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { RECIPES } from "./recipes.js";

const [QUALIFYING, RACE] = [2025016, 2025017];
const server = await startSampleServer({
  races: 2,
  drivers: 12,
  laps: 24,
  sessions: ["Qualifying", "Race"],
  earlierSeasons: 10,
  earlierRaces: 2,
  telemetryCars: 1,
  now: Date.now,
});
const lake = cliLake(server);
const answers = {};

beforeAll(async () => {
  await lake.ok("backfill", "--season", 2025, "--telemetry");
  await lake.ok("import", "kaggle:sample/history");
  for (const [question, sql] of Object.entries(RECIPES)) {
    answers[question] = await lake.rows(sql.replace(/'\w+ Grand Prix'/, `'${server.meetings[0].name}'`));
  }
});
afterAll(() => server.close());

const nameOf = (car) => server.rows("drivers", RACE).find((row) => row.driver_number === car).full_name;

test.each(Object.keys(RECIPES))("the sample answers: %s", (question) => {
  expect(answers[question]).not.toEqual([]);
});

test("the answers agree with what the server sent", () => {
  const results = server.rows("session_result", RACE).filter((row) => row.position);
  const slot = (car) => server.rows("starting_grid", QUALIFYING).find((row) => row.driver_number === car).position;
  expect(answers["Who gained the most places, and on what tyres?"][0].positions_gained).toBe(
    Math.max(...results.map((row) => slot(row.driver_number) - row.position)),
  );
  const winner = results.find((row) => row.position === 1).driver_number;
  expect(answers["When did the lead change?"].at(-1).full_name).toBe(nameOf(winner));
  const lapOf = (message) => server.rows("race_control", RACE).find((row) => row.message === message).lap_number;
  expect(answers["When was the safety car out, and how many cars stopped under it?"]).toMatchObject([
    { status: "safety_car", first_lap: lapOf("SAFETY CAR DEPLOYED"), last_lap: lapOf("SAFETY CAR IN THIS LAP") },
  ]);
  const pole = server.rows("session_result", QUALIFYING).find((row) => row.position === 1);
  expect(answers["Who left the most time on the table in Q3?"]).toContainEqual(
    expect.objectContaining({ full_name: nameOf(pole.driver_number), best_lap_s: pole.duration[2] }),
  );
});
