import { type Check, check } from "../../schemas/declare/check.js";
import { type Columns, column } from "../../schemas/declare/column.js";
import { defineTable, type Table } from "../../schemas/declare/table.js";
import { F1DB } from "../../schemas/f1db/files.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { MATCHING_MACROS, ourId, RACE_ID } from "./from-file.js";
import { f1dbFastestLaps, f1dbResults } from "./results.js";

/** As they are described there, without the rules for reading them. */
function columnsFrom({ columns }: Table): Columns {
  return Object.fromEntries(
    Object.entries(columns).map(([name, { type, description }]) => [name, { type, description }]),
  );
}

/** If the history has a driver in the race whom F1DB lacks, the two may be one person, counted twice. */
const startersAreMatched: Check = {
  name: "each starter is found in the history",
  severity: "warn",
  sql: `with strangers as (
      select race_id, min(full_name) as other_name
      from silver.results anti join built using (race_id, driver_id)
      left join silver.drivers using (driver_id)
      where is_start
      group by race_id
    )
    select distinct on (driver_id)
      format('{} started the {} {} according to F1DB, and matches no driver of the history. {}',
        coalesce(full_name, built.driver_ref), season, coalesce(race_name, 'round ' || round),
        if(strangers.race_id is null, 'The history lacks the entry, so F1DB''s is used.',
          format('If this is the history''s {}, the career is split in two.', coalesce(other_name, 'unnamed driver')))) as doubt,
      if(strangers.race_id is null, 'settled', 'marked') as severity, season, race_id, built.driver_ref
    from built
    semi join silver.results using (race_id)
    left join silver.f1db_drivers using (driver_id)
    left join (select race_id, race_name from silver.f1db_races) using (race_id)
    left join strangers using (race_id)
    where is_start and matched_by is null and exists (from silver.drivers)
    order by driver_id, severity, season, round`,
};

export const f1dbEntries = defineTable({
  name: "silver.f1db_entries",
  description: "F1DB's results of every Grand Prix and sprint, with qualifying and fastest laps, under our refs.",
  grain: "race or sprint, driver and car",
  key: ["season", "round", "session_name", "position_order"],
  inputs: [
    "silver.f1db_results",
    "silver.f1db_sprint_results",
    "silver.f1db_qualifying",
    "silver.f1db_fastest_laps",
    "silver.f1db_races",
    "silver.f1db_drivers",
    F1DB.constructors.name,
    F1DB.engineMakers.name,
    F1DB.countries.name,
    "silver.results",
    "silver.drivers",
    "silver.constructors",
  ],
  emptyWithout: ["silver.f1db_results"],
  sql: new URL("f1db_entries.sql", import.meta.url),
  macros: MATCHING_MACROS,
  caveats: ["A sprint's rows have no qualifying and no lap times."],
  columns: {
    ...history("season", "round"),
    session_name: column.text("Race or Sprint."),
    ...RACE_ID,
    ...ourId("driver"),
    ...history("driver_ref"),
    ...ourId("constructor"),
    ...history("constructor_ref", "constructor_name", "constructor_nationality"),
    ...columnsFrom(f1dbResults),
    engine_name: column.text("Name of the engine's maker."),
    engine_nationality: column.text("Nationality of the engine's maker."),
    ...history("is_start", "qualifying_position"),
    q1_ms: column.integer(
      "Best lap of Q1, or before 2006 the time that counted. Early in 2005 that is the sum of two laps.",
    ),
    ...history("q2_ms", "q3_ms"),
    ...columnsFrom(f1dbFastestLaps),
  },
  checks: [
    check.sameTotal(
      "each result is one entry",
      "select count(*) from built",
      "select (select count(*) from silver.f1db_results) + (select count(*) from silver.f1db_sprint_results)",
    ),
    startersAreMatched,
  ],
});
