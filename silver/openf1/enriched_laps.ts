import { check } from "../../schemas/declare/check.js";
import { column, columnsOf, marked } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { cleanedLaps } from "./cleaned_laps.js";
import { cleanedWeather } from "./cleaned_weather.js";
import { deletedLaps } from "./deleted_laps.js";
import { driverDoubt, sessionTitle } from "./doubts.js";
import { ENTRY_LABELS, LAP_KEY, raceColumns } from "./race-columns.js";

const FLAGS = {
  is_valid_lap: column.boolean(
    "The plain rule: timed, not marked pit-out by OpenF1, and not impossibly short, phantom or mistimed.",
  ),
  is_legal_lap: column.boolean(
    "A valid lap that can stand as a best time: not deleted, impossible or under its sectors' sum.",
  ),
  is_clean_lap: column.boolean("The strict rule, for pace: `flag_reasons` is empty."),
  flag_reasons: column.textList("Why the lap is not clean, such as `pit_in`, `safety_car` or `slow_outlier`."),
  is_pit_out_lap: column.boolean("The lap began in the pit lane."),
  is_pit_in_lap: column.boolean("The lap ended in the pit lane, and the car came out again."),
  is_first_lap: column.boolean("Lap 1 of a race or sprint."),
  is_restart_lap: column.boolean("The first racing lap after a safety car or red flag."),
  is_safety_car: column.boolean("The safety car was out during some of the lap."),
  is_virtual_safety_car: column.boolean("A virtual safety car was in force during some of the lap."),
  is_red_flag: column.boolean("The session was suspended during some of the lap."),
  is_neutralised: column.boolean("Any of those three, or a slowing of the whole field that no message announced."),
  is_yellow_flag: column.boolean("A yellow flag was out somewhere on the track. The lap can still be clean."),
  is_deleted: column.boolean("Race control deleted the time and did not give it back."),
  ...columnsOf(deletedLaps.columns, "is_reinstated"),
  has_sector_mismatch: column.boolean("The sectors and the lap time differ by more than 0.01 s. Neither is altered."),
  is_slow_outlier: column.boolean("Otherwise clean, but far off the driver's pace: a spin, damage or a cool-down."),
  is_impossible_lap: column.boolean("Under the shortest lap allowed, or 10% under the race's fifth-fastest lap."),
  ...raceColumns("is_phantom_lap", "is_mistimed_lap"),
};

export const enrichedLaps = defineTable({
  name: "silver.enriched_laps",
  description: "Every lap with its driver, tyres, position, weather and flags. Flags never drop a lap.",
  grain: "session, driver and lap",
  key: LAP_KEY,
  ...BY_SESSION,
  inputs: [
    "silver.cleaned_laps",
    "silver.cleaned_weather",
    "silver.session_entries",
    "silver.lap_timeline",
    "silver.track_status",
    "silver.pit_visits",
    "silver.tyre_stints",
    "silver.deleted_laps",
  ],
  emptyWithout: ["silver.lap_timeline"],
  sql: new URL("enriched_laps.sql", import.meta.url),
  macros: [
    new URL("laps.macros.sql", import.meta.url),
    new URL("enriched_laps.macros.sql", import.meta.url),
    new URL("traffic.macros.sql", import.meta.url),
  ],
  caveats: [
    "Lap 1 of a race is often untimed or estimated, so the laps do not add up to the race time.",
    "A flag is false when its evidence is missing. `gold.session_coverage` shows what each session lacks.",
  ],
  columns: {
    ...ENTRY_LABELS,
    ...shared("country_code", "headshot_url", "lap_number", "lap_duration_s"),
    ...columnsOf(cleanedLaps.columns, "date_start", "sector_1_s", "sector_2_s", "sector_3_s"),
    sector_sum_s: column.double(
      "The three sectors added up. Where it differs from the lap time it is often the truer.",
    ),
    ...columnsOf(cleanedLaps.columns, "i1_speed_kph", "i2_speed_kph", "st_speed_kph"),
    ...raceColumns("session_kind", "started_at", "ended_at", "qualifying_phase"),
    ...raceColumns("running_position", "gap_to_leader_s", "interval_s"),
    ...raceColumns("stint_number", "compound", "tyre_age_laps", "is_tyre_data_doubtful"),
    ...columnsOf(cleanedWeather.columns, "air_temperature_c", "track_temperature_c", "is_raining"),
    ...marked({ required: true }, FLAGS),
    ...columnsOf(deletedLaps.columns, "deleted_reason"),
    ...raceColumns("source_lap_number"),
    is_in_traffic: column.boolean(
      "The lap began or ended under 2 s behind another car on the road. It can still be clean. Null outside races and sprints, and when a car that was not timed may have been ahead.",
    ),
  },
  checks: [
    check.sameTotal("every lap is kept once", "select count(*) from built", "select count(*) from silver.cleaned_laps"),
    check.warnOnly({
      name: "every session with laps is in OpenF1's calendar",
      sql: `select distinct season, meeting_key, session_key,
          ${sessionTitle()} || 'OpenF1 has laps for a session that is not in its calendar, so they count for no race.' as doubt,
          'missing' as severity
        from built where session_name is null`,
    }),
    driverDoubt(
      "race laps keep count and keep time",
      "from built where if(is_phantom_lap, lap_duration_s is not null, is_mistimed_lap or lap_number <> source_lap_number)",
      `'OpenF1''s laps of ', who, ' go wrong at lap ', min(least(lap_number, source_lap_number)), ', which leaves ', concat_ws(' and ',
        nullif(count_if(lap_number <> source_lap_number and not is_phantom_lap), 0) || ' renumbered',
        nullif(count_if(is_mistimed_lap), 0) || ' marked as mistimed',
        nullif(count_if(is_phantom_lap), 0) || ' set aside as never driven'), '.'`,
      "if(bool_or(is_mistimed_lap), 'marked', 'settled')",
    ),
    check.holds("a lap is clean exactly when it has no reason against it", "is_clean_lap = (len(flag_reasons) = 0)"),
    check.holds(
      "a clean lap is legal, and a legal lap is valid",
      "is_clean_lap <= is_legal_lap and is_legal_lap <= is_valid_lap",
    ),
  ],
});
