import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { F1DB } from "../../schemas/f1db/files.js";
import { RANGES } from "../history/from-file.js";
import { DRIVER, defineF1dbTable, type FileColumns, joined, ourId, place, RACE_ID, ROUND, TEAM } from "./from-file.js";

const STANDING: FileColumns = {
  ...place("position", column.integer("Place in the championship as published. Null while unranked or excluded.")),
  points: { ...column.double("Points that count towards the championship so far."), range: RANGES.seasonPoints },
  is_excluded: {
    ...column.boolean("Excluded from the championship."),
    from: `coalesce(upper(${cell.text("positionText")}) in ('DSQ', 'EX'), false)`,
  },
};

/** One row for each round and competitor, with the race's id and the competitor's from `ids`. */
function standingsSql(competitor: string, ids: string): string {
  return `select standings.*, race_id, ids.* exclude (season, ${competitor})
    from (
      select distinct on (season, round, ${competitor}) season, round, ${competitor}, position, points, is_excluded
      from screened where reject_reason is null
      order by season, round, ${competitor}, points desc, source_row
    ) as standings
    left join silver.f1db_races using (season, round)
    left join (${ids}) as ids using (season, ${competitor})`;
}

export const f1dbDriverStandings = defineF1dbTable({
  name: "silver.f1db_driver_standings",
  description: "F1DB's drivers' standings after each round.",
  grain: "race and driver",
  key: ["season", "round", "f1db_driver_id"],
  source: F1DB.driverStandings,
  inputs: ["silver.f1db_races", "silver.f1db_entries"],
  sql: standingsSql("f1db_driver_id", "select distinct season, f1db_driver_id, driver_id from silver.f1db_entries"),
  columns: { ...ROUND, ...DRIVER, ...joined({ ...RACE_ID, ...ourId("driver") }), ...STANDING },
});

export const f1dbConstructorStandings = defineF1dbTable({
  name: "silver.f1db_constructor_standings",
  description: "F1DB's constructors' standings after each round, where a marque is ranked once for each engine.",
  grain: "race, marque and engine",
  key: ["season", "round", "f1db_constructor_id", "engine_ref"],
  source: F1DB.constructorStandings,
  inputs: ["silver.f1db_races", "silver.f1db_entries"],
  sql: standingsSql(
    "f1db_constructor_id, engine_ref",
    `select distinct on (season, f1db_constructor_id, engine_ref) season, f1db_constructor_id, engine_ref, constructor_id
      from silver.f1db_entries
      group by season, f1db_constructor_id, engine_ref, constructor_id
      order by season, f1db_constructor_id, engine_ref, count(*) desc, constructor_id`,
  ),
  columns: { ...ROUND, ...TEAM, ...joined({ ...RACE_ID, ...ourId("constructor") }), ...STANDING },
});
