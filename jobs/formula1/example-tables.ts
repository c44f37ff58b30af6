/** What `f1lake init` writes. The last reads the first. */
export const EXAMPLE_TABLES: Readonly<Record<string, string>> = {
  race_gains: `-- description: Places gained between the grid and the flag.
-- key: session_key, driver_ref
-- check: abs(positions_gained) < 40

-- This file is the table gold.race_gains. The three comments above are optional.
select session_key, season, race_ref, driver_ref, driver_name, grid_position, position, positions_gained
from gold.session_results
where session_name = 'Race' and positions_gained is not null
`,
  season_gains: `-- description: Places gained in a season's races, less those lost.
-- key: season, driver_ref

-- One of your tables can read another.
select
  season,
  driver_ref,
  min(driver_name) as driver_name,
  count(*) as races,
  sum(positions_gained) as positions_gained
from race_gains
group by all
`,
};
