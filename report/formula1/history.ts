import type { LakeReader } from "../../lake/read/reader.js";
import { readDatasets } from "../dataset.js";
import type { Page } from "../page-data.js";

const nationalities = (competitorType: string): string => `
    select nationality, competitors, starts, podiums, wins, titles, podium_pct, is_provisional, is_partial
    from gold.nationality_records
    where competitor_type = '${competitorType}' and starts > 0
    order by starts desc, nationality`;

const careers = (table: string, competitor: string, name: string): string => `
    select ${competitor}_ref as ref, ${name} as name, ${competitor}_nationality as nationality, first_season, last_season,
        titles, wins, podiums, poles, starts, is_provisional, is_partial
    from ${table}
    order by wins desc, podiums desc, starts desc, name, ref`;

const CHAMPIONS = `
    with drivers as (
        select season, driver_ref, driver_name, differs_from_results or is_provisional as is_driver_in_doubt
        from gold.driver_seasons
        where is_champion
    ),
    teams as (
        select season, constructor_ref, constructor_name, differs_from_results or is_provisional as is_team_in_doubt
        from gold.constructor_seasons
        where is_champion
    )
    from drivers
    full join teams using (season)
    order by season desc`;

export async function historyPage(reader: LakeReader): Promise<Page> {
  return {
    datasets: await readDatasets(reader, {
      driverNationalities: nationalities("driver"),
      constructorNationalities: nationalities("constructor"),
      drivers: careers("gold.driver_careers", "driver", "driver_name"),
      constructors: careers("gold.marque_careers", "constructor", "marque"),
      champions: CHAMPIONS,
      circuits: `
        select circuit_ref, circuit_name, country, races, first_season, last_season, is_provisional, is_partial
        from gold.circuit_records
        order by races desc, circuit_name, circuit_ref`,
      countries: `
        select country, races, circuits, first_season, last_season, is_provisional, is_partial
        from gold.races_by_country
        order by races desc, country`,
    }),
  };
}
