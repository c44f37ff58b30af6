import { doubtsOf, NOTES } from "./columns.js";
import type { Pages } from "./volumes.js";

export const RESULT_PAGES: Pages = {
  refColumn: "race_ref",
  // A page lists the other races of its season.
  prefixLength: "YYYY".length,
  queries: {
    race: (scope) => `
    with calendar as (
        select *, lag(race_ref) over in_order as previous_ref, lead(race_ref) over in_order as next_ref
        from silver.race_calendar
        window in_order as (order by race_ref, race_id)
    )
    select race_ref, season, round, race_name, race_date, circuit_ref, circuit_name, is_cancelled, gap,
        previous_ref, next_ref
    from calendar
    where ${scope}
    order by race_ref`,
    results: (scope) => `
    select race_ref, position_text, driver_number, driver_ref, driver_name, constructor_ref, constructor_name, engine_name,
        grid_position, laps_completed, race_time_ms, gap_to_winner_ms, gap_to_winner_laps, status, points, fastest_lap_ms,
        ${NOTES},
        ${doubtsOf("Race")}
    from gold.grand_prix_results
    where ${scope}
    order by position_order, result_id`,
    sprint: (scope) => `
    select race_ref, position_text, driver_number, driver_ref, driver_name, constructor_ref, constructor_name,
        grid_position, laps_completed, race_time_ms,
        race_time_ms - max(race_time_ms) filter (position = 1) over sprint as gap_to_winner_ms,
        max(laps_completed) filter (position = 1) over sprint - laps_completed as gap_to_winner_laps,
        status, points, if(is_pit_lane_start, 'pit lane', null) as notes,
        ${doubtsOf("Sprint")}
    from silver.classifications
    where ${scope} and session_name = 'Sprint'
    window sprint as (partition by race_ref)
    order by position_order, result_id`,
    qualifying: (scope) => `
    select race_ref, qualifying_position, driver_ref, driver_name, constructor_ref, constructor_name, q1_ms, q2_ms, q3_ms,
        has_doubtful_qualifying
    from silver.race_entries
    where ${scope} and coalesce(qualifying_position, q1_ms) is not null
    order by qualifying_position, q1_ms, driver_ref`,
    doubts: (scope) => `
    select race_ref, doubt
    from gold.doubts
    where ${scope} and severity <> 'settled'
        and regexp_matches(table_name, 'decided_results|classifications|race_entries|grand_prix_results')
    order by doubt`,
  },
};
