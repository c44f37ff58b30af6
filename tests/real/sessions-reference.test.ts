import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { literal } from "../../common/sql-text.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const reference = (name) => `read_csv(${literal(join(RECORDINGS, "reference", `${name}.csv.gz`))})`;
const FASTF1 = `${reference("fastf1_laps")} as theirs`;
const LAP = "using (session_key, driver_number, lap_number)";
const IN_STINT = `${FASTF1} inner join gold.stints as ours using (session_key, driver_number)
  where lap_number between first_lap and last_lap`;
const DHL = `${reference("dhl_stops")} as theirs
  inner join gold.session_results as cars on cars.session_key = theirs.session_key
    and ends_with(lower(strip_accents(cars.full_name)), lower(strip_accents(theirs.driver)))
  left join gold.race_pit_stops as ours
    on (ours.session_key, ours.driver_number, ours.lap_number) = (cars.session_key, cars.driver_number, theirs.lap_number)`;

/** Each is a condition, the rows that it is counted over, and how many were compared and agreed. The race guide quotes them. */
const COMPARISONS = {
  "lap times": [
    "abs(lap_duration_s - lap_time_s) < 0.0015",
    `${FASTF1} inner join gold.race_laps ${LAP} where lap_number > 1`,
    [28498, 28497],
  ],
  "times of clean laps": [
    "abs(lap_duration_s - lap_time_s) < 0.0015",
    `${FASTF1} inner join gold.race_laps ${LAP} where is_clean_lap`,
    [24880, 24880],
  ],
  positions: ["running_position = position", `${FASTF1} inner join gold.race_laps ${LAP}`, [22827, 22800]],
  compounds: ["ours.compound = theirs.compound", IN_STINT, [39579, 39572]],
  "tyre ages": ["tyre_age_at_start_laps + lap_number - first_lap = tyre_life - 1", IN_STINT, [39458, 38407]],
  "our stops are their in-laps": ["is_pit_in_lap", `${FASTF1} inner join gold.race_pit_stops ${LAP}`, [1381, 1381]],
  "DHL's stops are ours": ["ours.lap_number is not null", `${DHL} where theirs.season = 2025`, [721, 720]],
  "stationary times": ["abs(stop_duration_s - stop_s) <= 0.3", `${DHL} where theirs.season = 2025`, [701, 687]],
};

describe.skipIf(!hasRecordings)("the races of 2024 and 2025 against FastF1 and DHL", () => {
  let replay = { close() {} };
  let lake = cliLake();
  beforeAll(async () => {
    replay = await startReplay();
    lake = cliLake(replay);
    await lake.ok("backfill", "--season", 2024, "--season", 2025);
  });
  afterAll(() => replay.close());

  test.each(Object.entries(COMPARISONS))("%s", async (_, [agrees, rows, expected]) => {
    const [counts] = await lake.rows(
      `select count(${agrees}) as compared, count_if(${agrees})::int as agreed from ${rows}`,
    );
    expect([counts.compared, counts.agreed]).toEqual(expected);
  });

  test("the only compounds that differ are Russell's after his drive-through at Monaco, which FastF1 takes for a stop", async () => {
    const differing =
      await lake.rows(`select session_key, driver_number, min(lap_number) as first, max(lap_number) as last
      from ${IN_STINT} and ours.compound <> theirs.compound group by all`);
    expect(differing).toEqual([{ session_key: 9979, driver_number: 63, first: 55, last: 61 }]);
  });

  test("the only stop of DHL's that is not ours is Bearman's stop-and-go in Qatar", async () => {
    const lacking = await lake.rows(`select cars.session_key, cars.driver_number, theirs.lap_number::int as lap
      from ${DHL} where theirs.season = 2025 and ours.lap_number is null`);
    expect(lacking).toEqual([{ session_key: 9850, driver_number: 87, lap: 40 }]);
  });

  test("the weather is not given as degradation", async () => {
    const wet = await lake.rows(`select count(lap_time_trend_s) as trends, count(degradation_s) as degradations
      from gold.stints where session_key = 9693`);
    expect(wet).toEqual([{ trends: 30, degradations: 0 }]);
  });
});
