import type { ScopedQuery } from "../../dataset.js";
import type { Pages } from "./volumes.js";

function winners(competitor: "driver" | "constructor"): ScopedQuery {
  return (scope) => `
    select circuit_ref, ${competitor}_ref as ref, max(${competitor}_name) as name, count(distinct race_ref) as wins,
        list(distinct season order by season) as seasons, bool_or(is_provisional) as is_provisional
    from gold.grand_prix_results
    where ${scope} and position = 1
    group by circuit_ref, ref
    order by wins desc, max(season) desc, ref`;
}

export const CIRCUIT_PAGES: Pages = {
  refColumn: "circuit_ref",
  queries: {
    // The calendar also has the circuits whose first race is still to come.
    circuit: (scope) => `
    with listed as (
        select circuit_ref, max(circuit_name) as name, max(country) as country from silver.race_calendar group by circuit_ref
    )
    select circuit_ref, coalesce(name, circuit_ref) as name, location, listed.country, races, first_season, last_season,
        lap_record_ms, lap_record_driver, lap_record_driver_ref, lap_record_season, qualifying_record_ms,
        qualifying_record_driver, qualifying_record_driver_ref, qualifying_record_season, wins_from_pole_pct,
        is_provisional, is_partial
    from listed
    left join gold.circuit_records using (circuit_ref)
    left join (select circuit_ref, location from silver.circuits) using (circuit_ref)
    where ${scope}`,
    races: (scope) => `
    with winners as (
        select race_ref, driver_ref, driver_name, constructor_ref, constructor_name, grid_position, has_doubtful_place
        from gold.grand_prix_results
        where position = 1
    ),
    bests as (
        select race_ref, max(driver_ref) filter (is_pole) as pole_ref, max(driver_name) filter (is_pole) as pole_name,
            min(fastest_lap_ms) filter (is_fastest_lap) as fastest_lap_ms
        from gold.grand_prix_results
        group by race_ref
    )
    select circuit_ref, race_ref, season, race_name, race_date, is_cancelled, layout_ref, driver_ref, driver_name,
        constructor_ref, constructor_name, grid_position, pole_ref, pole_name, fastest_lap_ms, has_doubtful_place,
        is_provisional
    from silver.race_calendar
    left join (select race_id, layout_ref from silver.listed_races) using (race_id)
    left join winners using (race_ref)
    left join bests using (race_ref)
    where ${scope}
    order by race_ref desc, driver_ref`,
    drivers: winners("driver"),
    teams: winners("constructor"),
    layouts: (scope) => `
    select circuit_ref, layout_ref, course_length_km, is_current_layout, races, first_season, last_season, lap_record_ms,
        lap_record_speed_kph, driver_ref, driver_name, constructor_ref, constructor_name, season, race_ref, is_partial
    from gold.lap_records
    where ${scope}
    order by last_season desc, layout_ref`,
  },
};
