import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";
import { tyreStints } from "../../silver/openf1/tyre_stints.js";

export const practiceRuns = defineTable({
  name: "gold.practice_runs",
  description: "Practice and testing as long runs and qualifying runs, each with its gap to comparable runs.",
  grain: "session, driver and trip out of the pits",
  key: ["session_key", "driver_number", "run_number"],
  ...BY_SESSION,
  inputs: ["silver.enriched_laps", "silver.session_entries", "gold.session_coverage"],
  emptyWithout: ["silver.enriched_laps"],
  sql: new URL("practice_runs.sql", import.meta.url),
  macros: [new URL("practice_runs.macros.sql", import.meta.url)],
  caveats: [
    "Fuel loads and engine modes are secret, and stay in the gaps. Recent form ranks race pace better than long runs do.",
  ],
  columns: {
    ...ENTRY_LABELS,
    run_number: column.integer("The driver's run, counted from 1."),
    run_kind: column.text(
      "`long`: five or more laps at a steady pace. `qualifying`: any other run with a lap within 4% of the session's best. `other`: the rest.",
      { required: true },
    ),
    ...raceColumns("compound"),
    laps: column.integer("Laps that count: clean, and within 2% of a long run's median or of another run's best.", {
      required: true,
    }),
    mean_lap_s: column.double("Mean of the laps that count."),
    best_lap_s: column.double("Fastest of the laps that count."),
    gap_s: column.double(
      "A long run's mean, or a qualifying run's best lap, minus the median of comparable runs. Negative is faster. Null with under three, and on a wet or drying track.",
    ),
    compared_runs: column.integer(
      "Runs of this session, kind and compound that began within 15 minutes of this one, itself included. Null when the run cannot be compared.",
    ),
    ...raceColumns("started_at", "first_lap", "last_lap", "stint_number"),
    ...columnsOf(tyreStints.columns, "tyre_age_at_start_laps"),
    ...raceColumns("is_tyre_data_doubtful", "is_missing_laps"),
  },
  checks: [check.holds("a run counts no more laps than it has", "laps <= last_lap - first_lap + 1")],
});
