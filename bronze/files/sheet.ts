import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Intake } from "../source.js";
import { DURATION_UNITS, type DurationUnit } from "./arrow-durations.js";
import type { ReadOptions } from "./read-options.js";

export interface Reading extends Pick<Intake, "db" | "log" | "signal" | "scratchPath"> {
  readonly options: ReadOptions;
}

export function readingFor(intake: Intake, options: ReadOptions): Reading {
  const { db, log, signal } = intake;
  return { db, log, signal, options, scratchPath: (extension) => intake.scratchPath(extension) };
}

/** What a file is opened for. */
export interface Expected {
  /** Those whose fields its header may hold. With none, the file is of unknown columns. */
  readonly tables: readonly FileTable[];
  /** The one that its name or the user points to. */
  readonly named?: FileTable;
}

/**
 * What a format says that a column holds. `string` is text in a format that may also hold dates so. `number` is a
 * double, and `decimal` any other number: whole or not, and of any length.
 */
export type StoredType = "text" | "string" | "integer" | "number" | "decimal" | "boolean" | "date" | "timestamp";

/** One table of cells, whatever the format it is stored in. */
export interface Sheet {
  readonly headers: readonly string[];
  /** Set for delimited text, where numbers may be written in any country's way. */
  readonly separator?: string;
  /** The headers are the table's declared order, since the file has none. */
  readonly isHeaderless?: boolean;
  /** Titles and notes that were passed over. */
  readonly linesAbove?: number;
  /** Sentences on where the rows were found. */
  readonly remarks?: readonly string[];
  /** The places of the columns that are counts of a unit of time. */
  readonly durations?: ReadonlyMap<number, DurationUnit>;
  /** For each column, unless its cells are of several types. It may cost a pass over the file. */
  storedTypes?(): Promise<readonly (StoredType | undefined)[]>;
  /**
   * Hands `consume` a query of the cells as text, in columns `c0`, `c1`, ... and `malformed_line`.
   * When that fails it may be called once more, with a more forgiving query.
   */
  read(consume: (query: string) => Promise<void>): Promise<void>;
}

export function cellName(index: number): string {
  return `c${index}`;
}

/** The sheet with the chosen ones of its durations in seconds. */
export function inSeconds(sheet: Sheet, isChosen: (place: number) => boolean): Sheet {
  const cells = [...(sheet.durations ?? [])].flatMap(([place, unit]) => {
    const seconds = `${cellName(place)}::decimal(28, 0) * ${(1000 ** -DURATION_UNITS.indexOf(unit)).toFixed(9)}`;
    return isChosen(place) ? `regexp_replace((${seconds})::varchar, '\\.?0+$', '') as ${cellName(place)}` : [];
  });
  if (cells.length === 0) return sheet;
  return {
    ...sheet,
    read: (consume) => sheet.read((query) => consume(`select * replace (${cells.join(", ")}) from (${query})`)),
  };
}

/** DuckDB's `columns` option for this many text cells. */
export function textColumns(count: number, ...more: string[]): string {
  const names = [...Array.from({ length: count }, (_, index) => cellName(index)), ...more];
  return `columns = {${names.map((name) => `${name}: 'varchar'`).join(", ")}}`;
}
