import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { sessionEntries } from "../../silver/joined/session_entries.js";
import { driverDoubt } from "../../silver/openf1/doubts.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";

export const qualifyingResults = defineTable({
  name: "gold.qualifying_results",
  description:
    "Qualifying and sprint qualifying by phase: best lap, gap, and the lap that the driver's best sectors add up to.",
  grain: "session, driver and phase taken part in",
  key: ["session_key", "driver_number", "qualifying_phase"],
  ...BY_SESSION,
  inputs: ["silver.session_entries", "silver.enriched_laps"],
  sql: new URL("qualifying_results.sql", import.meta.url),
  macros: [new URL("qualifying_results.macros.sql", import.meta.url)],
  columns: {
    ...ENTRY_LABELS,
    ...raceColumns("qualifying_phase"),
    ...columnsOf(sessionEntries.columns, "position"),
    phase_rank: column.integer("Rank by best lap within the phase."),
    best_lap_s: column.double("The official time for the phase or, without a result, the fastest legal lap."),
    gap_to_fastest_s: column.double("Time behind the fastest lap of the phase."),
    gap_to_fastest_pct: column.double("The same gap as a share of that lap."),
    ideal_lap_s: column.double(
      "Sum of the driver's best sectors in the phase. Null when the laps held cannot match the best lap.",
    ),
    gap_to_ideal_s: column.double("Best lap minus ideal lap."),
    ...raceColumns("compound", "is_tyre_data_doubtful"),
    is_last_phase: column.boolean("The driver went no further. Filter on it for one row a driver.", { required: true }),
    ...columnsOf(sessionEntries.columns, "is_provisional"),
    has_doubtful_time: column.boolean(
      "No lap of the phase has the official time. If the result repeats it from another phase, `best_lap_s` is the fastest legal lap instead.",
      { required: true },
    ),
    ...columnsOf(sessionEntries.columns, "has_doubtful_place"),
  },
  checks: [
    driverDoubt(
      "a qualifying time was driven in its phase",
      `select built.*, best_lap_s <> [q1_s, q2_s, q3_s][qualifying_phase] as is_replaced
        from built join silver.session_entries using (session_key, driver_number) where has_doubtful_time`,
      `'the result gives ', who, ' a time that no lap of ', string_agg(distinct 'Q' || qualifying_phase, ' or ' order by 'Q' || qualifying_phase), ' has. ',
        if(bool_and(is_replaced), 'It repeats another phase''s, so the fastest legal lap is shown and marked.',
          'The lap may be missing, so the time is kept and marked.')`,
    ),
    driverDoubt(
      "no legal lap beats the official time",
      `from built inner join (
        select session_key, driver_number, qualifying_phase, min(lap_duration_s) as driven_s from silver.enriched_laps
        where is_legal_lap and not is_pit_in_lap and not has_sector_mismatch group by all
      ) using (session_key, driver_number, qualifying_phase) where driven_s < best_lap_s - same_lap_s()`,
      "'OpenF1 times ', who, ' faster than the result does, perhaps on a deleted lap, so the official time is used.'",
    ),
  ],
});
