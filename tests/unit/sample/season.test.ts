import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { lapEnd, ofCar, withServer } from "./support.js";

const server = await startSampleServer();
afterAll(() => server.close());

const race = (round) => 2025007 + round * 10;
const timeOf = (round, text) =>
  Date.parse(server.rows("race_control", race(round)).find((row) => row.message === text).date);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const usualLap = (laps) => median(laps.map((lap) => lap.lap_duration).filter(Boolean));

test.each([
  [1, "SAFETY CAR DEPLOYED"],
  [2, "VIRTUAL SAFETY CAR DEPLOYED"],
])("in round %i every lap between %s and the clear track is slow", (round, message) => {
  const [from, until] = [timeOf(round, message), timeOf(round, "TRACK CLEAR")];
  const laps = server.rows("laps", race(round)).filter((lap) => lap.lap_duration);
  const inside = laps.filter((lap) => Date.parse(lap.date_start) > from && lapEnd(lap) < until);
  expect(inside.length).toBeGreaterThan(0);
  expect(Math.min(...inside.map((lap) => lap.lap_duration))).toBeGreaterThan(usualLap(laps) * 1.1);
});

test("a red flag holds every running car in the pit lane", () => {
  const running = server.rows("session_result", race(4)).filter((row) => !row.dnf);
  const waits = server.rows("pit", race(4)).filter((row) => row.lane_duration > 600);
  expect(running.map((row) => ofCar(waits, row.driver_number).length)).toEqual(running.map(() => 1));
  expect(Date.parse(waits[0].date) - timeOf(4, "RED FLAG")).toBeGreaterThan(15 * 60_000);
});

test("the wet race starts on intermediates in the rain, and dries", () => {
  const stints = server.rows("stints", race(3));
  expect(new Set(stints.filter((row) => row.lap_start === 1).map((row) => row.compound))).toEqual(
    new Set(["INTERMEDIATE"]),
  );
  const weather = server.rows("weather", race(3));
  expect([weather[0].rainfall, weather.at(-1).rainfall]).toEqual([1, 0]);
  const lap = (number) => usualLap(server.rows("laps", `session_key=${race(3)}&lap_number=${number}`));
  expect(lap(2)).toBeGreaterThan(lap(30) * 1.08);
});

test("the season has retirements, lapped cars, a disqualification, deleted laps and a reserve driver", () => {
  const results = server.rows("session_result");
  expect(results.filter((row) => row.dnf).length).toBeGreaterThan(7);
  expect(results.filter((row) => row.dsq)).toHaveLength(1);
  expect(results.map((row) => row.gap_to_leader)).toContain("+1 LAP");
  expect(ofCar(results, 98)).toHaveLength(5);
  const deletions = server
    .rows("race_control", race(2))
    .flatMap((row) => /CAR (\d+) .*TIME 1:(\S+) DELETED/.exec(row.message) ?? []);
  const [, number, seconds] = deletions;
  expect(ofCar(server.rows("laps", race(2)), Number(number)).map((lap) => lap.lap_duration?.toFixed(3))).toContain(
    (60 + Number(seconds)).toFixed(3),
  );
});

test("the last gaps in the intervals are close to those in the result", () => {
  const intervals = server.rows("intervals", race(4)).filter((row) => row.gap_to_leader !== null);
  for (const result of server.rows("session_result", race(4)).filter((row) => row.duration)) {
    expect(Math.abs(ofCar(intervals, result.driver_number).at(-1).gap_to_leader - result.gap_to_leader)).toBeLessThan(
      0.5,
    );
  }
});

test("the last weekend has qualified but not raced", () => {
  expect(server.rows("sessions", race(8))).toHaveLength(1);
  expect(server.rows("starting_grid", race(8) - 1)).toHaveLength(20);
  expect(server.rows("session_result", race(8))).toEqual([]);
});

test("the feed's faults are there, unless switched off", async () => {
  const faultsIn = (sample) => {
    const [drivers, stints] = [sample.rows("drivers", race(1)), sample.rows("stints", race(1))];
    const winner = sample.rows("session_result", race(2))[0];
    return {
      repeatedDriver: new Set(drivers.map((row) => JSON.stringify(row))).size < drivers.length,
      nullTeam: drivers.some((row) => row.team_name === null),
      untimedFirstLap: sample.rows("laps", race(1)).some((lap) => lap.lap_number === 1 && lap.date_start === null),
      missingLap: ofCar(sample.rows("laps", race(2)), winner.driver_number).length < winner.number_of_laps,
      overlap: stints.some((row, index) => row.stint_number > 1 && row.lap_start === stints[index - 1].lap_end),
      reversed: sample.rows("stints", race(2)).some((row) => row.lap_end < row.lap_start),
      oddGap: sample.rows("intervals", race(2)).some((row) => row.gap_to_leader === "1L"),
      noPitRows: sample.rows("pit", race(5)).length === 0,
    };
  };
  expect(Object.entries(faultsIn(server)).filter(([, isThere]) => !isThere)).toEqual([]);
  expect(Object.entries(await withServer({ faults: false }, faultsIn)).filter(([, isThere]) => isThere)).toEqual([]);
});
