import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { lineAt, recordAt } from "./csv-record.js";
import { nameKey } from "./names.js";

const SEPARATORS = [",", ";", "\t", "|"];
const MAX_LINES_ABOVE_HEADER = 100;

export interface CsvLayout {
  readonly separator: string;
  readonly headers: readonly string[];
  /** Where the rows start, in characters. */
  readonly bodyStart: number;
  /** Titles and notes above the header. */
  readonly linesAbove: number;
}

/** The header is the line, and the separator the mark, that together give the most declared fields. */
export function findLayout(start: string, tables: readonly FileTable[]): CsvLayout {
  const known = new Set(tables.flatMap((table) => Object.keys(table.fields).map(nameKey)));
  let best: CsvLayout = { separator: ",", headers: [], bodyStart: 0, linesAbove: 0 };
  let bestScore = 0;
  for (let at = 0, linesAbove = 0; at < start.length && linesAbove <= MAX_LINES_ABOVE_HEADER; linesAbove++) {
    for (const separator of SEPARATORS) {
      const { cells = [], end } = recordAt(start, at, separator);
      const keys = new Set(cells.map(nameKey));
      const matches = [...keys].filter((key) => known.has(key)).length;
      // With no field to go by, the first line split most finely is what an error message should show.
      const score = matches > 0 ? matches : linesAbove === 0 ? 1 - 1 / (cells.length + 1) : 0;
      if (score > bestScore) [best, bestScore] = [{ separator, headers: cells, bodyStart: end, linesAbove }, score];
    }
    // A line of nothing but field names is the header: no row need be looked at.
    if (bestScore > 1 && bestScore === best.headers.length) break;
    at = lineAt(start, at).end;
  }
  return best;
}
