import fc from "fast-check";
import { expect, test } from "vitest";
import { CONTRACTS } from "../../../schemas/openf1/contracts.js";
import { AFTER_EVERYTHING, lapEnd, ms, ofCar, total, withServer } from "./support.js";

const shapes = fc.record({
  seed: fc.integer(),
  firstSeason: fc.integer({ min: 1994, max: 2030 }),
  drivers: fc.integer({ min: 2, max: 26 }),
  laps: fc.integer({ min: 5, max: 30 }),
});
const forAnySeason = (numRuns, options, check) =>
  fc.assert(
    fc.asyncProperty(shapes, (shape) =>
      withServer({ ...shape, now: AFTER_EVERYTHING, ...options }, (s) => check(s, shape)),
    ),
    { seed: 7, numRuns },
  );

test("every endpoint has rows, and they keep its contract, faults included", () =>
  withServer({ races: 2, drivers: 6, laps: 8, now: AFTER_EVERYTHING }, (server) => {
    for (const [endpoint, contract] of Object.entries(CONTRACTS)) {
      const rows = server.rows(
        endpoint,
        /car_data|location/.test(endpoint) ? "session_key=2025017&driver_number=1" : "",
      );
      const strict = contract.strict();
      expect(rows.length, endpoint).toBeGreaterThan(0);
      expect(
        rows.find((row) => !strict.safeParse(row).success),
        endpoint,
      ).toBeUndefined();
    }
  }));

test("laps, stints, stops, positions and results tell of the same race", () =>
  forAnySeason(8, { faults: false, sessions: ["Sprint", "Race"] }, (server, shape) => {
    for (const { key, name } of server.sessions) {
      const [results, laps, stints, pits, positions, messages] = [
        "session_result",
        "laps",
        "stints",
        "pit",
        "position",
        "race_control",
      ].map((endpoint) => server.rows(endpoint, key));
      expect(new Set(results.map((result) => result.driver_number)).size).toBe(shape.drivers);
      if (name === "Race") expect(results[0].number_of_laps).toBe(shape.laps);
      const rulings = messages.map((row) => row.message).filter((message) => message.includes("PENALTY"));
      const penalty = rulings.find((message) => !message.endsWith("FALSE START")) ?? "";
      const falseStart = rulings.find((message) => message.endsWith("FALSE START")) ?? "";
      const isAsOnTheRoad = !penalty && !results.some((result) => result.dsq);

      for (const result of results.filter((row) => !row.dsq)) {
        const number = result.driver_number;
        const own = ofCar(laps, number);
        const timed = own.filter((lap) => lap.lap_duration !== null);
        expect(timed.length).toBe(result.number_of_laps);
        expect(own.length - timed.length).toBe(result.dnf ? 1 : 0);
        expect(own.slice(1).map((lap) => Date.parse(lap.date_start))).toEqual(own.slice(0, -1).map(lapEnd));
        expect(Math.min(...timed.map((lap) => lap.lap_duration))).toBeGreaterThan(65);
        const raceTime =
          total(timed.map((lap) => ms(lap.lap_duration))) + (penalty.includes(`CAR ${number} `) ? 5000 : 0);
        if (result.duration !== null) expect(ms(result.duration)).toBe(raceTime);

        const outLaps = own.filter((lap) => lap.is_pit_out_lap).map((lap) => lap.lap_number);
        expect(ofCar(pits, number).map((pit) => pit.lap_number + 1)).toEqual(outLaps);
        if (falseStart.includes(`CAR ${number} `))
          expect(ofCar(pits, number)[0].stop_duration).toBeGreaterThanOrEqual(7);
        expect(ofCar(stints, number).map((stint) => stint.lap_start)).toEqual([1, ...outLaps]);
        expect(ofCar(stints, number).at(-1).lap_end).toBe(own.length);
        if (isAsOnTheRoad && !result.dnf) expect(ofCar(positions, number).at(-1).position).toBe(result.position);
      }
    }
  }));

test("qualifying times are laps that stood, and the order follows them", () =>
  forAnySeason(5, { faults: false, races: 2, sessions: ["Qualifying"] }, (server) => {
    for (const { key } of server.sessions) {
      const [results, laps, positions] = ["session_result", "laps", "position"].map((name) => server.rows(name, key));
      const scores = results.map(({ duration }) => duration.findLast(Boolean) - 1000 * duration.filter(Boolean).length);
      expect(scores).toEqual(scores.toSorted((a, b) => a - b));
      for (const { driver_number, duration, position } of results) {
        const times = ofCar(laps, driver_number).map((lap) => lap.lap_duration);
        expect(times).toEqual(expect.arrayContaining(duration.filter(Boolean)));
        expect(ofCar(positions, driver_number).at(-1).position).toBe(position);
      }
      const numbers = (rows) => rows.map((row) => row.driver_number);
      expect(numbers(server.rows("starting_grid", key))).toEqual(numbers(results));
    }
  }));

test("the championships add up the results", () =>
  withServer({ races: 3, drivers: 8, laps: 6, now: AFTER_EVERYTHING }, (server) => {
    const results = server.rows("session_result").filter((row) => "points" in row);
    const drivers = server.rows("championship_drivers", 2025037);
    expect(drivers).toHaveLength(8);
    for (const { driver_number, points_start, points_current } of drivers) {
      const points = ofCar(results, driver_number).map((row) => row.points);
      expect([points_start, points_current]).toEqual([total(points.slice(0, -1)), total(points)]);
    }
    const teamPoints = server.rows("championship_teams", 2025037).map((row) => row.points_current);
    expect(total(teamPoints)).toBe(total(results.map((row) => row.points)));
  }));

test("telemetry covers the circuit's length in each lap, on a closed line", () =>
  withServer({ races: 1, drivers: 4, laps: 8, now: AFTER_EVERYTHING, faults: false }, (server) => {
    const query = `session_key=2025017&driver_number=${server.rows("session_result", 2025017)[0].driver_number}`;
    const [carData, places] = [server.rows("car_data", query), server.rows("location", query)];
    const { lengthM } = server.meetings[0].circuit;
    for (const lap of server.rows("laps", query)) {
      const inLap = ({ date }) => Date.parse(date) >= Date.parse(lap.date_start) && Date.parse(date) < lapEnd(lap);
      const speeds = carData.filter(inLap).map((row) => row.speed);
      expect(speeds.length / lap.lap_duration).toBeCloseTo(3.7, 0);
      expect(((total(speeds) / speeds.length / 3.6) * lap.lap_duration) / lengthM).toBeCloseTo(1, 1);
      const line = places.filter(inLap);
      const steps = line.map((to, index) => Math.hypot(to.x - line.at(index - 1).x, to.y - line.at(index - 1).y) / 10);
      expect(Math.max(...steps)).toBeLessThan(75);
      expect(total(steps) / lengthM).toBeCloseTo(1, 1);
    }
  }));

test("a seed gives the same rows in whatever order they are asked for, and another seed others", async () => {
  const lapsOf = (seed, keys) =>
    withServer({ seed, races: 3, drivers: 4, laps: 6 }, (server) => keys.map((key) => server.rows("laps", key)).at(-1));
  const alone = await lapsOf(5, [2025027]);
  expect(await lapsOf(5, [2025036, 2025017, 2025027])).toEqual(alone);
  expect(await lapsOf(6, [2025027])).not.toEqual(alone);
});

test("thirty full seasons have distinct keys and sessions that never overlap", () =>
  withServer({ seasons: 30, races: 24 }, ({ sessions }) => {
    expect(new Set(sessions.map((session) => session.key)).size).toBe(30 * 24 * 5);
    expect(sessions.filter((session, index) => index > 0 && session.start < sessions[index - 1].end)).toEqual([]);
    expect(sessions.filter((session) => new Date(session.end).getUTCFullYear() !== session.meeting.year)).toEqual([]);
  }));

test("options out of range are refused by name", async () => {
  await expect(withServer({ drivers: 40 }, () => {})).rejects.toThrow(/drivers/);
});
