import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { lineAt, recordAt } from "./csv-record.js";
import { missingFields, nameKey } from "./names.js";

export const SEPARATORS = [",", ";", "\t", "|"];
export const MAX_LINES_ABOVE_HEADER = 100;

export interface CsvLayout {
  readonly separator: string;
  readonly headers: readonly string[];
  /** Where the rows start, in characters. */
  readonly bodyStart: number;
  /** Titles and notes above the header. */
  readonly linesAbove: number;
  /** The file has no header, and `headers` is the order that its table declares. */
  readonly isHeaderless?: boolean;
}

/** `named` is the table that the file's name points to. Only that lets it do without a header. */
export function findLayout(start: string, tables: readonly FileTable[], named?: FileTable): CsvLayout {
  const layout = findHeader(start, tables);
  if (!named || missingFields(named, layout.headers, "required").length === 0) return layout;
  return withoutHeader(start, named) ?? layout;
}

/**
 * The first line that is more than a title must be a row: as wide as a declared order, with numbers and not names where
 * whole numbers belong. Titles are not left out, since nothing tells them from damaged rows.
 */
function withoutHeader(start: string, { fields, withoutHeader = [] }: FileTable): CsvLayout | undefined {
  const isBlank = (cell: string): boolean => cell.trim() === "";
  const orders = [...withoutHeader].sort((a, b) => b.length - a.length);
  const bodyStart = /^sep=./.exec(start)?.[0].length ?? 0;
  for (let at = bodyStart, line = 0; at < start.length && line <= MAX_LINES_ABOVE_HEADER; line++) {
    const records = SEPARATORS.map((separator) => ({ separator, ...recordAt(start, at, separator) }));
    const filled = records.filter(({ cells = [] }) => cells.filter((cell) => !isBlank(cell)).length > 1);
    for (const { separator, cells = [], end } of filled) {
      const headers = orders.find(({ length }) => cells.length >= length && cells.slice(length).every(isBlank));
      if (!headers) continue;
      const layout = { separator, headers, linesAbove: line, isHeaderless: true };
      // pandas and Spark number the columns of a file that they read without a header.
      if (cells.every((cell, index) => cell === `${index}` || cell === `_c${index}`)) {
        return { ...layout, bodyStart: end, linesAbove: line + 1 };
      }
      const numbers = cells.filter((_, index) => fields[headers[index] ?? ""]?.kind === "integer");
      const count = (form: RegExp): number => numbers.filter((cell) => form.test(cell.trim())).length;
      if (count(/^-?\d/) >= Math.max(1, count(/^\p{L}{2}/u))) return { ...layout, bodyStart };
    }
    if (filled.length > 0) break;
    at = lineAt(start, at).end;
  }
  return undefined;
}

/** The header is the line, and the separator the mark, that together give the most declared fields. */
function findHeader(start: string, tables: readonly FileTable[]): CsvLayout {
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
