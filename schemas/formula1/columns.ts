import { type Columns, column, columnsOf } from "../declare/column.js";

/** Columns that many Formula 1 tables share, described once. */
const DICTIONARY: Columns = {
  season: column.integer("Championship year."),
  meeting_key: column.integer("OpenF1's id of the race weekend or test."),
  session_key: column.integer("OpenF1's id of the session."),
  meeting_name: column.text("Name of the weekend, such as Abu Dhabi Grand Prix."),
  session_name: column.text("Race, Sprint, Qualifying, Sprint Qualifying, Practice 1 to 3, or a test's Day 1 to 3."),
  circuit_short_name: column.text("Short name of the circuit."),
  driver_number: column.integer("Car number. It names a driver within one season only."),
  full_name: column.text("Driver's name."),
  name_acronym: column.text("Driver's three-letter code."),
  team_name: column.text("Team's name at the time."),
  team_colour: column.text("Team colour as six upper-case hex digits, without #."),
  country_code: column.text("Driver's three-letter country code. OpenF1 has deprecated it, so it is often null."),
  headshot_url: column.text("Address of the driver's portrait."),
  driver_ref: column.text("The driver's id in every Gold table, such as max_verstappen."),
  driver_name: column.text("The driver's name, spelled the same in every Gold table."),
  driver_code: column.text(
    "The driver's three-letter code, such as VER. Codes are reused, and early drivers have none.",
  ),
  constructor_ref: column.text("The team's id in every Gold table, such as red_bull. A renamed team gets a new one."),
  race_ref: column.text("The Grand Prix's id in every Gold table: its season and two-digit round, such as 2025-16."),
  circuit_ref: column.text("The circuit's id in every Gold table, such as monza."),
  is_provisional: column.boolean("It rests on a result that OpenF1 has and the history does not yet."),
  lap_number: column.integer("The driver's lap, counted from 1."),
  lap_duration_s: column.double("Lap time."),
  total_valid_laps: column.integer("Laps that are timed, not pit-out laps and not impossibly short."),
};

export function shared(...names: string[]): Columns {
  return columnsOf(DICTIONARY, ...names);
}

export const SESSION_KEYS: Columns = shared("season", "meeting_key", "session_key");

/** The columns that join Gold's tables to each other, whichever source a row came from. */
export const DRIVER_REFS: Columns = shared("driver_ref", "driver_name", "driver_code");
export const RACE_REFS: Columns = shared("race_ref", "circuit_ref");

/** The keys with readable names, which Gold's session tables carry so that a simple question needs no join. */
export const SESSION_LABELS: Columns = { ...SESSION_KEYS, ...shared("meeting_name", "session_name") };

/** One file a season, and only the sessions that changed are rebuilt. */
export const BY_SESSION = { partitionBy: "season", rebuildBy: "session_key" } as const;
