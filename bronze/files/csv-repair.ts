import { LakeError } from "../../common/errors.js";
import type { CsvLayout } from "./csv-layout.js";
import { lineAt, quoted, recordAt } from "./csv-record.js";

export const MAX_RECORD_CHARACTERS = 1_000_000;

const isBlank = (cell: string): boolean => cell.trim() === "";

/**
 * Rewrites the rows of a CSV file so that a strict reader takes them all, with one more cell at the end of each.
 * A line that does not fit the header goes whole into that cell, and never takes the lines after it along.
 */
export async function* repairRows(pieces: AsyncIterable<string>, layout: CsvLayout): AsyncGenerator<string> {
  const { separator, headers } = layout;
  const named = headers.findLastIndex((header) => !isBlank(header)) + 1;
  const plainCell = `[^"\\r\\n${separator}]*`;
  const plainLine = new RegExp(`((?:${plainCell}[${separator}]){${headers.length - 1}}${plainCell})\\r?\\n`, "y");
  const fits = (cells: string[]): boolean => cells.length >= named && cells.slice(headers.length).every(isBlank);

  function repair(text: string, from: number, isLast: boolean): { rows: string; end: number } {
    let rows = "";
    let at = from;
    while (at < text.length) {
      plainLine.lastIndex = at;
      const plain = plainLine.exec(text);
      const { cells, end } = plain ? { cells: undefined, end: plainLine.lastIndex } : recordAt(text, at, separator);
      const isTooLong = end - at > MAX_RECORD_CHARACTERS;
      if (end === text.length && !isLast && !isTooLong) break;
      if (plain && !isTooLong) rows += `${plain[1]}${separator}\n`;
      else if (cells && !isTooLong && (fits(cells) || cells.every(isBlank))) {
        rows += `${headers.map((_, index) => quoted(cells[index] ?? "")).join(separator)}${separator}\n`;
      } else {
        const { line, end: next } = lineAt(text, at);
        if (line.length > MAX_RECORD_CHARACTERS) {
          throw new LakeError("a line is longer than the limit of a million characters. Check that it is a CSV file.");
        }
        rows += `${separator.repeat(headers.length)}${quoted(line)}\n`;
        at = next;
        continue;
      }
      at = end;
    }
    return { rows, end: at };
  }

  let text = "";
  let from = layout.bodyStart;
  for await (const piece of pieces) {
    text += piece;
    if (text.length < from) continue;
    const { rows, end } = repair(text, from, false);
    [text, from] = [text.slice(end), 0];
    yield rows;
  }
  yield repair(text, from, true).rows;
}
