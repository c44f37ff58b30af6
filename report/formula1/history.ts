import type { LakeReader } from "../../lake/read/reader.js";
import { readDatasets } from "../dataset.js";
import type { Page } from "../page-data.js";

const nationalities = (competitorType: string): string => `
    select nationality, competitors, starts, podiums, wins, titles, podium_pct
    from gold.nationality_records
    where competitor_type = '${competitorType}' and starts > 0
    order by starts desc, nationality`;

const leaders = (table: string, name: string): string => `
    select ${name}, first_season, last_season, titles, wins, podiums, poles, starts, is_provisional, is_partial
    from ${table}
    qualify least(
        row_number() over (order by titles desc, wins desc, ${name}),
        row_number() over (order by wins desc, ${name}),
        row_number() over (order by podiums desc, wins desc, ${name}),
        row_number() over (order by poles desc nulls last, wins desc, ${name}),
        row_number() over (order by starts desc, wins desc, ${name})
    ) <= 12
    order by wins desc, ${name}`;

export async function historyPage(reader: LakeReader): Promise<Page> {
  return {
    datasets: await readDatasets(reader, {
      driverNationalities: nationalities("driver"),
      constructorNationalities: nationalities("constructor"),
      drivers: leaders("gold.driver_careers", "full_name"),
      constructors: leaders("gold.marque_careers", "marque"),
      countries: `
        select country, races, circuits, first_season, last_season
        from gold.races_by_country
        order by races desc, country`,
    }),
  };
}
