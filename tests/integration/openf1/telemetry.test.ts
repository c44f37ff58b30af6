import { expect, test } from "vitest";
import { LAPS_ONLY, setClock, startLake } from "./harness.js";

const HOUR = 3_600_000;
const RACE = { sessions: [2025017], telemetry: true };
const start = (env = {}) => startLake({ races: 1, laps: 5, drivers: 3 }, env, { ...LAPS_ONLY, tables: [] });
const carRequests = ({ requests }) => requests.filter((request) => request.startsWith("car_data"));
const CURRENT = "bronze.raw_telemetry semi join (from bronze.loads where status = 'current') using (load_id)";

test("some cars' telemetry does not pass for the field's, and a wider request adds only the rest", async () => {
  const lake = await start();
  const cars = lake.server.rows("drivers", 2025017);
  const [first, second, third] = cars.map((car) => `car_data?session_key=2025017&driver_number=${car.driver_number}`);
  const asking = async (options) => carRequests(await lake.backfill({ ...RACE, ...options }));
  expect(await asking({ drivers: [cars[0].name_acronym] })).toEqual([first]);
  expect(await asking({ drivers: [cars[0].name_acronym, String(cars[1].driver_number)] })).toEqual([second]);
  expect(await asking({})).toEqual([third]);
  expect(await asking({})).toEqual([]);
  expect(await asking({ drivers: [cars[0].name_acronym], force: true })).toEqual([first]);
  for (const from of [CURRENT, "bronze.raw_telemetry"])
    expect(await lake.count(from)).toBe(lake.server.rows("car_data", 2025017).length);
});

test("asking for one car never narrows or doubles a whole field, and an unknown driver is named", async () => {
  const lake = await start();
  await lake.backfill(RACE);
  expect(carRequests(await lake.backfill({ ...RACE, drivers: ["1"] }))).toEqual([]);
  expect((await lake.backfill({ ...RACE, drivers: ["1"], force: true })).errors).toEqual([]);
  expect(await lake.count(CURRENT)).toBe(lake.server.rows("car_data", 2025017).length);
  expect(await lake.backfill({ ...RACE, drivers: ["XYZ"] })).toMatchObject({
    exitCode: 2,
    errors: [expect.stringMatching(/is XYZ. Choose from: 1 [A-Z]{3}, /)],
  });
});

test("the schedule keeps the chosen sessions and cars once they are final, and looks once more at an empty reply", async () => {
  const lake = await start({ F1LAKE_TELEMETRY: "race", F1LAKE_TELEMETRY_DRIVERS: "1,XYZ" });
  const { end } = lake.server.sessions.at(-1);
  const looks = [];
  for (const [hours, unready] of [[1, "session_result"], [2, "car_data"], [3], [25], [26], [200]]) {
    lake.server.revise = (endpoint, _key, rows) => (endpoint === unready ? [] : rows);
    setClock(end + hours * HOUR);
    const result = await lake.poll();
    expect(result.errors).toEqual([]);
    looks.push(...carRequests(result).map((request) => [hours, request]));
  }
  expect(looks).toEqual([2, 25].map((hours) => [hours, "car_data?session_key=2025017&driver_number=1"]));
  expect(await lake.count(CURRENT)).toBe(lake.server.rows("car_data", "session_key=2025017&driver_number=1").length);
});
