import type { LakeReader } from "../../../lake/read/reader.js";
import { readDatasets } from "../../dataset.js";
import type { Page } from "../../page-data.js";

export async function searchIndex(reader: LakeReader): Promise<Page> {
  return {
    datasets: await readDatasets(reader, {
      drivers: `
        select driver_ref as ref, driver_name as name, driver_nationality as nationality, first_season, last_season,
            starts, wins, driver_code as code
        from gold.driver_careers
        union all
        select driver_ref, max(driver_name), null, min(season), max(season), 0, 0, max(driver_code)
        from gold.session_results anti join gold.driver_careers using (driver_ref)
        where driver_ref is not null
        group by driver_ref
        order by ref`,
      teams: `
        select constructor_ref as ref, constructor_name as name, constructor_nationality as nationality, first_season,
            last_season, starts, wins
        from gold.constructor_careers
        order by ref`,
      circuits: `
        select circuit_ref as ref, max(circuit_name) as name, max(location) as location, max(country) as country,
            min(season) as first_season, max(season) as last_season, count(*) as races
        from silver.race_calendar
        left join (select circuit_ref, location from silver.circuits) using (circuit_ref)
        where circuit_ref is not null
        group by ref
        order by ref`,
      races: `
        with winners as (
            select race_ref, string_agg(driver_name, ' and ' order by result_id) as winner
            from gold.grand_prix_results
            where position = 1
            group by race_ref
        )
        select race_ref as ref, race_name as name, circuit_ref, winner
        from silver.race_calendar
        left join winners using (race_ref)
        where race_ref is not null
        order by ref`,
    }),
  };
}
