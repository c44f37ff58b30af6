import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { sessionTitle } from "../../silver/openf1/doubts.js";

export const sessionCoverage = defineTable({
  name: "gold.session_coverage",
  description: "How much of each fetched session the lake holds. Read it before trusting a ranking.",
  grain: "session that was asked for",
  key: ["session_key"],
  ...BY_SESSION,
  inputs: [
    "silver.session_loads",
    "silver.cleaned_sessions",
    "silver.session_map",
    "silver.session_entries",
    "silver.enriched_laps",
    "gold.lap_telemetry",
  ],
  sql: new URL("session_coverage.sql", import.meta.url),
  macros: [new URL("session_coverage.macros.sql", import.meta.url)],
  columns: {
    ...SESSION_LABELS,
    ...RACE_REFS,
    has_all_laps: column.boolean("There is a result, and no lap is known to be missing.", { required: true }),
    drivers_entered: column.integer("Cars in the entry list, the result or the laps."),
    drivers_with_laps: column.integer("Cars with at least one lap."),
    laps_held: column.integer("Laps in the lake, without phantom ones."),
    laps_classified: column.integer("Laps that the result credits to all cars. Null without a result."),
    laps_missing: column.integer("Laps that the result or a hole in the numbering shows to be absent."),
    lap_coverage_pct: column.double("Share of the expected laps that are held. Null without a result."),
    compound_coverage_pct: column.double("Share of the laps held whose compound is known."),
    drivers_missing_laps: column.integerList("Numbers of the cars that lack laps."),
    missing_endpoints: column.textList(
      "Which of drivers, laps, pit, race_control, session_result, stints and weather have no rows. Pit is not missed when nobody pitted.",
    ),
    has_telemetry: column.boolean("Car data is held for at least one car."),
    drivers_with_telemetry: column.integer("Cars with car data for at least one lap."),
  },
  checks: [
    check.warnOnly({
      name: "a session that has laps lacks none",
      sql: `select season, meeting_key, session_key, race_ref, driver_number, driver_ref,
          concat(${sessionTitle()}, 'OpenF1 lacks ',
            case laps_missing when 0 then 'the laps' when 1 then '1 lap' else laps_missing || ' laps' end,
            if(laps_missing > 1 and driver_number is null, ' among ', ' of '),
            coalesce(driver_name, 'car ' || driver_number, len(drivers_missing_laps) || ' drivers'),
            ', so fastest laps, laps led and positions that depend on the missing laps are unknown or marked.') as doubt,
          'missing' as severity
        from (select *, if(len(drivers_missing_laps) = 1, drivers_missing_laps[1], null) as driver_number from built)
        left join (select session_key, driver_number, driver_ref, driver_name from silver.session_entries)
          using (session_key, driver_number)
        where laps_held > 0 and len(drivers_missing_laps) > 0`,
    }),
  ],
});
