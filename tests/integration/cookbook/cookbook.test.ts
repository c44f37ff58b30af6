import { afterAll, beforeAll, expect, test } from "vitest";
import { literal } from "../../../common/sql-text.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { RECIPES } from "./recipes.js";

const [QUALIFYING, RACE] = [2025016, 2025017];
const server = await startSampleServer({
  races: 2,
  drivers: 12,
  laps: 24,
  sessions: ["Practice 2", "Qualifying", "Race"],
  earlierSeasons: 10,
  earlierRaces: 2,
  telemetryCars: 1,
  now: Date.now,
});
const lake = cliLake(server, { F1LAKE_F1DB_URL: server.f1dbUrl });
const answers = {};

beforeAll(async () => {
  await lake.ok("backfill", "--season", 2025, "--telemetry");
  await lake.ok("import", "kaggle:sample/history");
  await lake.ok("import", "f1db");
  const [winner, second] = await lake.rows(`select driver_name, driver_code, circuit_ref from gold.session_results
    where session_key = ${RACE} order by position`);
  const fictional = {
    "Lando Norris": winner.driver_name,
    "Max Verstappen": second.driver_name,
    VER: winner.driver_code,
    monza: winner.circuit_ref,
  };
  const inSample = (text) => (text.endsWith("Grand Prix") ? server.meetings[0].name : (fictional[text] ?? text));
  for (const [question, sql] of Object.entries(RECIPES)) {
    answers[question] = await lake.rows(sql.replace(/'(.*?)'/g, (_, text) => literal(inSample(text))));
  }
});
afterAll(() => server.close());

function nameOf(car) {
  const { first_name, last_name } = server.rows("drivers", RACE).findLast((row) => row.driver_number === car);
  return `${first_name} ${last_name}`;
}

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
  expect(answers["When did the lead change?"].at(-1).driver_name).toBe(nameOf(winner));
  expect(answers["Who won each race?"][0].driver_name).toBe(nameOf(winner));
  expect(answers["How did a race go, if I know only its circuit?"][0]).toMatchObject({
    driver_name: nameOf(winner),
    tyre_strategy: expect.any(String),
  });
  const lapOf = (message) => server.rows("race_control", RACE).find((row) => row.message === message).lap_number;
  expect(answers["When was the safety car out, and how many cars stopped under it?"]).toMatchObject([
    { status: "safety_car", first_lap: lapOf("SAFETY CAR DEPLOYED"), last_lap: lapOf("SAFETY CAR IN THIS LAP") },
  ]);
  const ruling = server.rows("race_control", 2025027).find((row) => row.message.endsWith("FALSE START"));
  const penalised = Number(ruling.message.match(/CAR (\d+)/)[1]);
  expect(answers["Who was penalised, and what for?"]).toMatchObject([
    {
      driver_name: nameOf(penalised),
      reason: "false start",
      served_lap: server.rows("pit", 2025027).find((row) => row.driver_number === penalised).lap_number,
    },
  ]);
  expect(answers["Who overtook the most?"][0].overtakes_made).toBeGreaterThan(0);
  const pole = server.rows("session_result", QUALIFYING).find((row) => row.position === 1);
  expect(answers["Who left the most time on the table in Q3?"]).toContainEqual(
    expect.objectContaining({ driver_name: nameOf(pole.driver_number), best_lap_s: pole.duration[2] }),
  );
});
