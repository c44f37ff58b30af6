export interface CsvRecord {
  /** Absent when the quotes do not pair up. */
  readonly cells?: string[];
  /** Where the next record starts. */
  readonly end: number;
}

const LINE_END = /\r\n?|\n|$/g;

export function quoted(cell: string): string {
  return cell === "" ? "" : `"${cell.replaceAll('"', '""')}"`;
}

/** The physical line that starts at `start`, and where the next one does. */
export function lineAt(text: string, start: number): { line: string; end: number } {
  LINE_END.lastIndex = start;
  const { index, 0: ending } = LINE_END.exec(text) as RegExpExecArray;
  return { line: text.slice(start, index), end: index + ending.length };
}

/**
 * Splits the record at `start`. Any line end will do, and spaces may surround a quoted cell.
 * A record whose `end` is the end of the text may only have been cut short by it.
 */
export function recordAt(text: string, start: number, separator: string): CsvRecord {
  const cells: string[] = [];
  const endsCell = (at: number): boolean =>
    at >= text.length || text[at] === separator || text[at] === "\n" || text[at] === "\r";
  for (let at = start; ; at++) {
    const cellStart = at;
    while (text[at] === " ") at++;
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return { end: text.length };
      cells.push(text.slice(at + 1, close).replaceAll('""', '"'));
      for (at = close + 1; text[at] === " "; ) at++;
      if (!endsCell(at)) return { end: lineAt(text, at).end };
    } else {
      while (!endsCell(at)) at++;
      cells.push(text.slice(cellStart, at));
    }
    if (text[at] !== separator) return { cells, end: lineAt(text, at).end };
  }
}
