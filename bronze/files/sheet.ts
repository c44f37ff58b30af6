import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Intake } from "../source.js";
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

/** One table of cells, whatever the format it is stored in. */
export interface Sheet {
  readonly headers: readonly string[];
  /** Set for delimited text, where numbers may be written in any country's way. */
  readonly separator?: string;
  /** The headers are the table's declared order, since the file has none. */
  readonly isHeaderless?: boolean;
  /** Titles and notes that were passed over. */
  readonly linesAbove?: number;
  /** The places of the columns that the format itself says are text. */
  readonly textColumns?: readonly number[];
  /**
   * Hands `consume` a query of the cells as text, in columns `c0`, `c1`, ... and `malformed_line`.
   * When that fails it may be called once more, with a more forgiving query.
   */
  read(consume: (query: string) => Promise<void>): Promise<void>;
}

export function cellName(index: number): string {
  return `c${index}`;
}

/** DuckDB's `columns` option for this many text cells. */
export function textColumns(count: number, ...more: string[]): string {
  const names = [...Array.from({ length: count }, (_, index) => cellName(index)), ...more];
  return `columns = {${names.map((name) => `${name}: 'varchar'`).join(", ")}}`;
}
