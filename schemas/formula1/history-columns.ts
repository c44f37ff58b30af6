import { type Columns, column, columnsOf } from "../declare/column.js";
import { DRIVER_REFS, RACE_REFS, shared } from "./columns.js";

/** Columns that many tables of the history share, described once. */
const DICTIONARY: Columns = {
  ...shared("season", "driver_number", "full_name", "lap_number", "constructor_ref", "is_provisional"),
  ...DRIVER_REFS,
  ...RACE_REFS,
  race_id: column.integer("The history's id of the Grand Prix. Ids are not in order of date."),
  round: column.integer("Place of the race in its season's calendar, from 1."),
  race_date: column.date("Day of the race."),
  race_name: column.text("Name of the race, such as British Grand Prix."),
  circuit_id: column.integer("The history's id of the circuit."),
  circuit_name: column.text("Full name of the circuit."),
  country: column.text("Country of the circuit."),
  driver_id: column.integer("The history's id of the driver."),
  birth_date: column.date("Driver's date of birth."),
  driver_nationality: column.text("Driver's nationality, such as British."),
  constructor_id: column.integer("The history's id of the constructor. A renamed team gets a new one."),
  constructor_name: column.text("Constructor's name."),
  constructor_nationality: column.text("Constructor's nationality, such as Italian."),
  lineage: column.text("The team across its renames: Toro Rosso, AlphaTauri and RB share one."),
  url: column.text("Address of the Wikipedia article."),
  grid_position: column.integer("Grid slot. Null for a car that had none, or when the source does not say."),
  qualifying_position: column.integer("Place in qualifying, before grid penalties."),
  q1_ms: column.integer("Best lap of the first phase of qualifying, or of the whole of it before 2005."),
  q2_ms: column.integer("Best lap of the second phase of qualifying."),
  q3_ms: column.integer("Best lap of the third phase of qualifying."),
  sprint_position: column.integer("Place in the weekend's sprint, retirements last. Null without a sprint."),
  sprint_points: column.double("Points scored in the weekend's sprint."),
  position: column.integer("Classified place. Null when disqualified or not classified."),
  position_order: column.integer("Place in the list of results, with unclassified cars after the others."),
  points: column.double("Points scored."),
  laps_completed: column.integer("Laps completed."),
  race_time_ms: column.integer("Time from start to finish. Usually null for lapped cars."),
  fastest_lap_ms: column.integer("The driver's fastest lap of the race."),
  status_id: column.integer("The history's id of the way a race ended for a car."),
  status: column.text("How the race ended for the car: Finished, +1 Lap, Engine, Collision and so on."),
  is_start: column.boolean("The car took the start: it was not withdrawn, excluded or left out by qualifying."),
  is_final_round: column.boolean("The round closes the season. False while the calendar may be incomplete."),
  differs_from_results: column.boolean(
    "The published points or wins that this row rests on are not those of the results.",
  ),
  has_doubtful_qualifying: column.boolean(
    "The source gives this place in qualifying to another driver too, or has times that contradict it.",
  ),
  is_partial: column.boolean("The lake lacks results that may belong in this row's totals."),
  has_sprint: column.boolean("The weekend has a sprint."),
  layout_ref: column.text("F1DB's id of the circuit's layout, such as silverstone-8."),
  course_length_km: column.double("Length of a lap of that layout."),
  engine_ref: column.text("F1DB's id of the engine's maker, such as ford. Null without F1DB."),
  engine_name: column.text("Name of the engine's maker."),
  is_fastest_lap: column.boolean("The driver is credited with the race's fastest lap. Null when no source says."),
  is_grand_slam: column.boolean("Pole, win and fastest lap, and every lap led. Null without F1DB."),
  is_pit_lane_start: column.boolean("The car started from the pit lane, and so has no grid slot. Null without F1DB."),
  is_home_race: column.boolean("The circuit is in the country of the driver's nationality. Null without F1DB."),
  top_3: column.boolean("The driver was classified first, second or third."),
};

export function history(...names: string[]): Columns {
  return columnsOf(DICTIONARY, ...names);
}

/** A race's id with its readable names, so that a simple question needs no join. */
export const RACE_LABELS: Columns = history(
  "race_id",
  "season",
  "round",
  "race_date",
  "race_name",
  ...Object.keys(RACE_REFS),
);

export const DRIVER_LABELS: Columns = { ...history("driver_id", "full_name"), ...DRIVER_REFS };
export const TEAM_LABELS: Columns = history("constructor_id", "constructor_name", "constructor_ref");

export const STAND_IN_IDS =
  "A race, circuit, driver, constructor or result that the history lacks has a negative id until it has it.";

/** What a total says of the results that it rests on. */
export const MARKS: Columns = history("is_provisional", "is_partial");
