import type { DuckDBDataChunk, DuckDBPreparedStatement } from "@duckdb/node-api";
import stringWidth from "string-width";
import { cellText, TextTable } from "../../common/text-table.js";
import type { Value } from "../../common/values.js";
import { counted, grouped } from "../../common/wording.js";
import { toPlainValue } from "../../lake/duckdb/plain-value.js";
import { raiseIfCutShort } from "../../lake/duckdb/streaming.js";

/** The ends of a result: all of it is in `first` when `last` is empty. */
export interface Excerpt {
  readonly names: readonly string[];
  readonly first: readonly Value[][];
  readonly last: readonly Value[][];
  readonly count: number;
}

export const USUAL_ROWS = 40;

const GAP = 2;
const CUT = "…";
/** Text is cut to this before a column is left out. */
const SHORT_TEXT = 24;

/** Reads a result to its end, and converts only the rows that will be shown. */
export async function readExcerpt(
  statement: DuckDBPreparedStatement,
  mostRows: number,
  interrupted?: AbortSignal,
): Promise<Excerpt> {
  const result = await statement.stream();
  const [head, tail]: [Value[][], DuckDBDataChunk[]] = [[], []];
  const rowsIn = (chunks: readonly DuckDBDataChunk[]): number =>
    chunks.reduce((sum, { rowCount }) => sum + rowCount, 0);
  const convert = (chunk: DuckDBDataChunk, from: number, to: number): Value[][] =>
    Array.from({ length: Math.max(0, Math.min(to, chunk.rowCount) - from) }, (_, at) =>
      chunk.convertRowValues(from + at, toPlainValue),
    );
  const lastRows = Math.floor(mostRows / 2);
  let count = 0;
  for await (const chunk of result) {
    interrupted?.throwIfAborted();
    head.push(...convert(chunk, 0, mostRows - count));
    count += chunk.rowCount;
    tail.push(chunk);
    while (tail.length > 1 && rowsIn(tail.slice(1)) >= lastRows) tail.shift();
  }
  await raiseIfCutShort(result, statement, interrupted);
  const names = result.deduplicatedColumnNames();
  if (count <= mostRows) return { names, first: head, last: [], count };
  const ending = tail.flatMap((chunk) => convert(chunk, Math.max(0, chunk.rowCount - lastRows), chunk.rowCount));
  return { names, first: head.slice(0, mostRows - lastRows), last: ending.slice(ending.length - lastRows), count };
}

/** A table no wider than `width`. Long text is cut first, and then the middle columns are left out. */
export function fitTable({ names, first, last, count }: Excerpt, width: number): string {
  const whole = [...first, ...last];
  const cutTo = (most: number): Value[][] => whole.map((row) => row.map((value) => shortened(value, most)));
  const fits = (rows: Value[][]): boolean => span(new TextTable(names, rows).widths) <= width;
  const limits = [Infinity, width, ...[2, 3, 4].map((parts) => Math.floor(width / parts))].filter(
    (most) => most > SHORT_TEXT,
  );
  const rows = limits.map(cutTo).find(fits) ?? cutTo(SHORT_TEXT);

  const kept = columnsWithin(new TextTable(names, rows).widths, width);
  const pick = <T>(row: readonly T[], filler: T): T[] => kept.map((at) => (at === undefined ? filler : (row[at] as T)));
  const shown = rows.map((row) => pick<Value>(row, CUT));
  const table = new TextTable(pick(names, CUT), shown);
  const lines = shown.map((row) => table.line(row));
  if (whole.length < count) lines.splice(first.length, 0, table.line(kept.map(() => "⋮")));
  const columns = kept.filter((at) => at !== undefined).length;
  const footer = [
    counted(count, "row") + (whole.length < count ? `, ${grouped(whole.length)} shown` : ""),
    ...(columns < names.length ? [`${names.length} columns, ${columns} shown`] : []),
  ];
  const text = `${table.header()}${lines.join("")}(${footer.join("; ")})`;
  return text
    .split("\n")
    .map((line) => `${clipped(line, width)}\n`)
    .join("");
}

/** One line for each value, for rows too wide to read across. */
export function asLines({ names, first, last, count }: Excerpt): string {
  const widest = Math.max(...names.map((name) => stringWidth(name)));
  const block = (row: readonly Value[]): string =>
    names
      .map((name, at) => `${" ".repeat(widest - stringWidth(name))}${cellText(name)} = ${cellText(row[at])}\n`)
      .join("");
  const isCut = first.length + last.length < count;
  return [...first.map(block), ...(isCut ? ["⋮\n"] : []), ...last.map(block), `(${counted(count, "row")})\n`].join(
    "\n",
  );
}

function span(widths: readonly number[]): number {
  return widths.reduce((sum, each) => sum + each + GAP, -GAP);
}

/** Takes columns from both ends in turn. `undefined` stands for those left out. */
function columnsWithin(widths: readonly number[], width: number): (number | undefined)[] {
  if (span(widths) <= width || widths.length === 1) return widths.map((_, at) => at);
  const [left, right]: [number[], number[]] = [[0], []];
  for (;;) {
    const fromLeft = left.length <= right.length;
    const next = fromLeft ? left.length : widths.length - 1 - right.length;
    if (span([...left, ...right, next].map((at) => widths[at] ?? 0)) + GAP + CUT.length > width) break;
    if (fromLeft) left.push(next);
    else right.unshift(next);
  }
  return [...left, undefined, ...right];
}

function shortened(value: Value, most: number): Value {
  return typeof value === "number" || stringWidth(cellText(value)) <= most ? value : clipped(cellText(value), most);
}

function clipped(text: string, most: number): string {
  if (stringWidth(text) <= most) return text;
  const letters = [...text.slice(0, 4 * most)];
  while (letters.length > 0 && stringWidth(letters.join("")) >= most)
    letters.length = Math.min(letters.length - 1, most);
  return letters.join("") + CUT;
}
