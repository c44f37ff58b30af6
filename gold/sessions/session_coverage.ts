import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_LABELS } from "../../schemas/formula1/columns.js";

export const sessionCoverage = defineTable({
  name: "gold.session_coverage",
  description: "How much of each fetched session the lake holds. Read it before trusting a ranking.",
  grain: "session that was asked for",
  key: ["session_key"],
  ...BY_SESSION,
  inputs: ["silver.session_loads", "silver.cleaned_sessions", "silver.session_entries", "silver.enriched_laps"],
  sql: new URL("session_coverage.sql", import.meta.url),
  columns: {
    ...SESSION_LABELS,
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
  },
  checks: [
    check.warnOnly(check.holds("a session that has laps lacks none", "laps_held = 0 or len(drivers_missing_laps) = 0")),
  ],
});
