import type { Column } from "../../schemas/declare/column.js";
import type { CleanFileColumn } from "../../schemas/declare/files/clean-file-table.js";
import { history } from "../../schemas/formula1/history-columns.js";

type FileColumns = Record<string, CleanFileColumn>;
type Range = NonNullable<CleanFileColumn["range"]>;

const [SECOND_MS, HOUR_MS] = [1000, 3_600_000];

/** Wide enough for any era and for rules to come: a value outside is a slip, not a record. */
export const RANGES = {
  season: [1950, 2200],
  round: [1, 60],
  carNumber: [0, 999],
  place: [1, 99],
  /** 0 is the source's way to write "none". */
  placeOrNone: [0, 99],
  /** Over a hundred drivers entered a season in the 1950s. */
  championshipPlace: [1, 300],
  racePoints: [0, 100],
  teamRacePoints: [0, 200],
  /** A penalty can take a team below zero. */
  seasonPoints: [-100, 5000],
  wins: [0, 60],
  laps: [0, 500],
  lapMs: [20 * SECOND_MS, HOUR_MS],
  raceMs: [60 * SECOND_MS, 12 * HOUR_MS],
  pitLaneMs: [1, 12 * HOUR_MS],
  speedKph: [10, 400],
} as const satisfies Record<string, Range>;

const RANGE_OF_COLUMN: Readonly<Record<string, Range>> = {
  season: RANGES.season,
  round: RANGES.round,
  driver_number: RANGES.carNumber,
  qualifying_position: RANGES.place,
  position_order: RANGES.place,
  points: RANGES.racePoints,
  laps_completed: RANGES.laps,
  lap_number: RANGES.laps,
  race_time_ms: RANGES.raceMs,
  fastest_lap_ms: RANGES.lapMs,
  q1_ms: RANGES.lapMs,
  q2_ms: RANGES.lapMs,
  q3_ms: RANGES.lapMs,
};

/** Columns of the dictionary, each with the file's column that holds it. */
export function read(fields: Record<string, string>): FileColumns {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, { ...described(name), field, range: RANGE_OF_COLUMN[name] }]),
  );
}

/** The same, for columns without which a row is of no use and goes to the quarantine. */
export function readRequired(fields: Record<string, string>): FileColumns {
  return Object.fromEntries(
    Object.entries(read(fields)).map(([name, column]) => [name, { ...column, required: true }]),
  );
}

/** Replaces each column's value by the SQL that `mend` makes of its name. */
export function mended(mend: (name: string) => string, columns: FileColumns): FileColumns {
  return Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [name, { ...column, derived: mend(name) }]),
  );
}

/** Fills a column whose cell is empty or unusable from what the rest of the row says. */
export function orElse(sql: string, columns: FileColumns): FileColumns {
  return mended((name) => `coalesce(${name}, ${sql})`, columns);
}

/** A column of the dictionary that follows from the row's other columns. */
export function derived(name: string, sql: string): FileColumns {
  return { [name]: { ...described(name), from: "null", derived: sql } };
}

function described(name: string): Column {
  return history(name)[name] as Column;
}
