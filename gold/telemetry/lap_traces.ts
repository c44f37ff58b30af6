import { column, columnsOf } from "../../schemas/declare/column.js";
import { chainSteps } from "../../schemas/declare/steps.js";
import { defineTable } from "../../schemas/declare/table.js";
import { cleanedLocation } from "../../silver/openf1/cleaned_location.js";
import { cleanedTelemetry } from "../../silver/openf1/cleaned_telemetry.js";
import { driverDoubt } from "../../silver/openf1/doubts.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";
import { LAP_KEY } from "../../silver/openf1/race-columns.js";
import { FILE_PER_SESSION, TELEMETRY_LABELS } from "./columns.js";

const LAP = LAP_KEY.join(", ");

export const lapTraces = defineTable({
  name: "gold.lap_traces",
  description:
    "Use to compare laps corner by corner, with telemetry by distance. For the raw samples, see `gold.lap_samples`, " +
    "and for one row for each lap, `gold.lap_telemetry`. It has each clean lap and each driver's best legal one, at " +
    "the session's common points about 10 m apart.",
  grain: "session, driver, lap and point",
  key: [...LAP_KEY, "point_number"],
  ...FILE_PER_SESSION,
  distributed: true,
  inputs: ["silver.enriched_laps", "silver.cleaned_telemetry", "silver.cleaned_location"],
  emptyWithout: ["silver.cleaned_telemetry"],
  sql: chainSteps(new URL("lap_traces/", import.meta.url), [
    "constants",
    // How far each lap had gone at each sample.
    "wanted_laps",
    "lap_minutes",
    "sample_pairs",
    "sound_laps",
    // When it really began.
    "station_speeds",
    "aligned_laps",
    // Where its timing lines are.
    "lap_lines",
    "circuits",
    "lap_sectors",
    // What the car did, and where it was, at each point.
    "lap_points",
    "location_pairs",
    "lap_traces",
  ]),
  caveats: [
    "Times are official at the timing lines and estimated between them. [Telemetry](../telemetry.md) gives the error.",
    "A lap is left out if its car data pauses or freezes for over 1.5 s, the car stops, or its length is 2% off the session's.",
    "The points are measured from the laps held, so they move a little when more cars are fetched.",
  ],
  columns: {
    ...TELEMETRY_LABELS,
    point_number: column.integer("Order of the point in the lap, from 0 at the start line."),
    distance_m: column.double("Distance from the line, the same for every lap of the session.", { required: true }),
    elapsed_s: column.double("Time since the lap began. At the last point it is the lap time.", { required: true }),
    sector: column.integer("Sector, 1 to 3. Its last point is on its timing line. Null if no lap has sector times."),
    mini_sector: column.integer("Which of 25 equal parts of the lap the point is in.", { required: true }),
    ...columnsOf(cleanedTelemetry.columns, "speed_kph", "throttle_pct", "is_braking", "gear", "is_drs_open"),
    ...columnsOf(cleanedLocation.columns, "x", "y"),
    ...columnsOf(enrichedLaps.columns, "is_clean_lap"),
    has_sector_times: column.boolean(
      "The lap is pinned to its official times at both sector lines. Otherwise its times there may be estimates.",
      { required: true },
    ),
  },
  checks: [
    {
      name: "a trace has every point, and runs from zero to the lap time",
      sql: `select * from (
          select ${LAP}, count(*) as points, max(point_number) as last_point, min(elapsed_s) as from_s, max(elapsed_s) as to_s
          from built group by all
        )
        inner join (select ${LAP}, lap_duration_s from silver.enriched_laps) using (${LAP})
        where points <> last_point + 1 or from_s <> 0 or abs(to_s - lap_duration_s) > 0.001`,
    },
    driverDoubt(
      "the car data of a clean lap is sound",
      `from silver.enriched_laps
        semi join (select distinct session_key, driver_number from silver.cleaned_telemetry) using (session_key, driver_number)
        anti join (from built where point_number = 0) using (${LAP})
        where is_clean_lap and started_at is not null`,
      `'the car data of ', who, ' has a hole, freezes or does not add up to a lap on ',
        if(count(*) = 1, 'lap ' || min(lap_number) || ', which has', count(*) || ' clean laps, which have'), ' no trace.'`,
      "'missing'",
    ),
  ],
});
