import { type CsvLayout, MAX_LINES_ABOVE_HEADER, SEPARATORS } from "../csv-layout.js";
import { lineAt, recordAt } from "../csv-record.js";

const MOST_RECORDS = 3 * MAX_LINES_ABOVE_HEADER;

interface Line {
  readonly cells: readonly string[];
  readonly filled: number;
  readonly start: number;
  readonly end: number;
  /** How many records are above it, and whether the one below is blank. */
  readonly above: number;
  standsApart?: boolean;
}

interface Split {
  readonly separator: string;
  readonly lines: readonly Line[];
  /** The commonest number of cells in a line, and how many lines have it. */
  readonly width: number;
  readonly agreeing: number;
}

/** The layout of a file of unknown columns, from the shape of its lines. `isWhole` says that `start` is all of it. */
export function guessLayout(start: string, isWhole: boolean): CsvLayout {
  const { separator, lines, width } = bestSplit(SEPARATORS.map((mark) => split(start, mark, isWhole)));
  const usual = commonest(lines.filter(({ cells }) => cells.length === width).map(({ filled }) => filled));
  const isWideEnough = ({ cells, filled }: Line): boolean =>
    // pandas leaves the header of its index blank, and some programs end each row, or only the header, with a separator.
    Math.abs(cells.length - width) <= 1 &&
    (filled + Number(cells[0]?.trim() === "") > Math.max(usual / 2, Math.min(1, usual - 1)) || usual === 1) &&
    (cells.length >= width || filled >= usual);
  const candidates = lines.filter((line) => line.above <= MAX_LINES_ABOVE_HEADER && isWideEnough(line));
  const first = candidates.find((line) => !isTitle(line, lines.slice(lines.indexOf(line) + 1))) ?? lines[0];
  if (!first) return { separator, headers: [], bodyStart: 0, linesAbove: 0 };

  const layout = { separator, linesAbove: first.above };
  if (!isRow(first, lines.slice(lines.indexOf(first) + 1)))
    return { ...layout, headers: first.cells, bodyStart: first.end };
  return { ...layout, headers: first.cells.map(() => ""), bodyStart: first.start, isHeaderless: true };
}

function split(text: string, separator: string, isWhole: boolean): Split {
  const lines: Line[] = [];
  for (let start = 0, above = 0; start < text.length && lines.length < MOST_RECORDS; above++) {
    const { cells, end } = recordAt(text, start, separator);
    if (end === text.length && !isWhole && lines.length > 0) break;
    const filled = cells?.filter((cell) => cell.trim() !== "").length;
    const last = lines.at(-1);
    if (cells && filled && !/^sep=.?$/.test(cells.join(""))) lines.push({ cells, filled, start, end, above });
    else if (filled === 0 && last) last.standsApart = true;
    start = cells ? end : lineAt(text, start).end;
  }
  const width = commonest(lines.map(({ cells }) => cells.length));
  return { separator, lines, width, agreeing: lines.filter(({ cells }) => cells.length === width).length };
}

function bestSplit(splits: readonly Split[]): Split {
  // In a lone column of numbers such as 28,5 the comma separates nothing.
  const isDecimal = ({ separator, lines: [first, ...rest] }: Split): boolean =>
    separator === "," && first?.cells.length === 1 && rest.every(({ cells }) => /^-?[\d.]+(,\d+)?$/.test(cells.join()));
  const tables = splits.filter((each) => each.width > 1 && !isDecimal(each));
  // Between equals the comma loses, being the commonest in text and numbers.
  const [best] = (tables.length > 0 ? tables : splits)
    .toReversed()
    .sort((a, b) => b.agreeing - a.agreeing || b.width - a.width);
  return best as Split;
}

/** The larger of two that are as common. */
function commonest(numbers: readonly number[]): number {
  const count = (number: number): number => numbers.filter((each) => each === number).length;
  return [...new Set(numbers)].sort((a, b) => count(b) - count(a) || b - a)[0] ?? 0;
}

function shapeOf(cell = ""): "blank" | "year" | "figure" | "text" {
  const text = cell.trim();
  if (/^(\\N|NULL|NA|N\/A|-)?$/i.test(text)) return "blank";
  if (/^(19|20)\d\d$/.test(text)) return "year";
  return /^[-+−(]?\d[\d\s.,:/'+TZ)-]*$/.test(text) ? "figure" : "text";
}

/** For each column, the shapes of its cells if nearly all are figures. */
function figureColumns(lines: readonly Line[], width: number): (Set<string> | undefined)[] {
  return Array.from({ length: width }, (_, at) => {
    const shapes = lines.map(({ cells }) => shapeOf(cells[at])).filter((shape) => shape !== "blank");
    const figures = shapes.filter((shape) => shape !== "text");
    return figures.length > shapes.length * 0.8 ? new Set(figures) : undefined;
  });
}

/** A line such as "Exported,2025-01-01" is as wide as a narrow table, but has a header below it. */
function isTitle(line: Line, below: readonly Line[]): boolean {
  const [next, ...rest] = below;
  if (!next || rest.length === 0) return false;
  if (/^\s*(# |\/\/)/.test(line.cells[0] ?? "") && !/^\s*# *$|^# of /i.test(line.cells[0] ?? "")) return true;
  const header = below.slice(0, 5).find(({ cells }) => cells.every((cell) => shapeOf(cell) === "text"));
  if (!header || header.filled < line.filled || header.cells.join() === line.cells.join()) return false;
  const between = [line, ...below.slice(0, below.indexOf(header))];
  const body = below.slice(below.indexOf(header) + 1);
  // A blank line after every line is a habit of Python's on Windows, and sets nothing apart.
  const isApart = between.at(-1)?.standsApart && !header.standsApart;
  const figures = figureColumns(body, header.cells.length).filter(Boolean).length;
  if (isApart) return figures > 0 || header.filled > line.filled;
  // With fewer columns of figures, the line of words may be a row whose one number is "unknown".
  return figures > 0 && between.every(({ filled }) => filled < header.filled);
}

/** Whether the first line is data: it has figures wherever the lines below have. Years and counts can head columns. */
function isRow({ cells }: Line, below: readonly Line[]): boolean {
  const columns = figureColumns(below, cells.length);
  const own = cells.flatMap((cell, at) =>
    columns[at] && shapeOf(cell) !== "blank" ? { cell, shapes: columns[at] } : [],
  );
  const isCount = own.length > 2 && own.every(({ cell }, at) => Number(cell) === Number(own[0]?.cell) + at);
  const isDate = (cell = ""): boolean => /\d[-/.]\d+[-/.]\d|^\d{4}-\d\d$/.test(cell);
  const headsByDate = cells.some((cell, at) => isDate(cell) && !below.some((line) => isDate(line.cells[at])));
  const headsIndex = cells.some((cell, at) => at === 0 && cell.trim() === "" && columns[at]);
  return (
    own.length > 0 &&
    !isCount &&
    !headsByDate &&
    !headsIndex &&
    own.every(({ cell, shapes }) => shapes?.has(shapeOf(cell)))
  );
}
