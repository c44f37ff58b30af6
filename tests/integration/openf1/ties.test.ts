import { beforeAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { pitVisits } from "../../../silver/openf1/pit_visits.js";
import { cliLake } from "../../support/cli.js";
import { dependOnRowOrder } from "../../support/row-order.js";
import { tablesIn } from "../../support/tables.js";

const TABLES = tablesIn("silver/openf1", "silver/joined", "gold/sessions", "gold/seasons", "gold/telemetry");
const INSTANTS = ["date", "date_start"];
const SECONDS = /duration/;
const nearest = (value, step) => Math.round(value / step) * step;

/** Coarse clocks make ties of every kind: laps and messages share an instant, and cars a time. */
function withTies(endpoint, _key, rows) {
  if (["meetings", "sessions", "car_data", "location"].includes(endpoint)) return rows;
  return rows.map((row) => {
    // A third of the cars get several laps to an instant. The rest keep laps that can be clean.
    const stepMs = row.driver_number % 3 === 0 ? 240_000 : endpoint === "race_control" ? 60_000 : 2000;
    const coarse = ([field, value]) => {
      if (INSTANTS.includes(field) && value) return new Date(nearest(Date.parse(value), stepMs)).toISOString();
      if (field.startsWith("duration_sector") && value) return nearest(row.lap_duration ?? 90, 3) / 3;
      return SECONDS.test(field) && typeof value === "number" ? nearest(value, 3) : value;
    };
    return Object.fromEntries(Object.entries(row).map((entry) => [entry[0], coarse(entry)]));
  });
}

let lake;
beforeAll(async () => {
  const server = await startSampleServer({ races: 2, drivers: 10, laps: 20, telemetryCars: 2, now: Date.now });
  server.revise = withTies;
  lake = cliLake(server);
  try {
    await lake.ok("backfill", "--season", 2025, "--sessions", "all");
    await lake.ok("backfill", "--session", 2025017, "--telemetry");
  } finally {
    await server.close();
  }
});

test("no session table leaves a tie to the order of its inputs", async () => {
  expect(await dependOnRowOrder(lake.dir, TABLES)).toEqual([]);
});

test("an as-of join to laps that share a start would be caught", async () => {
  const sql = pitVisits.sql.replace(
    "asof left join lap_starts",
    "asof left join (from laps where start_s is not null)",
  );
  expect(await dependOnRowOrder(lake.dir, [{ ...pitVisits, sql }])).toEqual([pitVisits.name]);
});
