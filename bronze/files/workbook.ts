import { createWriteStream } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { LakeError, messageOf } from "../../common/errors.js";
import { grouped, size } from "../../common/wording.js";
import { quoted } from "./csv-record.js";
import { openCsv } from "./csv-sheet.js";
import type { Expected, Reading, Sheet, StoredType } from "./sheet.js";
import type { ZipEntry } from "./unpack.js";

/** A workbook is read in memory, so these bound it. */
const MAX_XML_BYTES = 200_000_000;
const MAX_CELLS = 20_000_000;

const CELL_PARTS = /^xl\/(_rels\/workbook\.xml\.rels|worksheets\/[^/]+\.xml|[^/]+\.xml)$/;
const UNUSED_PARTS = /calcChain/;
/** The start of a cell that has content, with its column and row. */
const FILLED_CELL = /<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>(?!<\/)/g;
const ERROR_TYPE = /(<(?:\w+:)?c\s[^>]*?\bt=)"e"/g;
const STYLED_FRACTION =
  /(<(?:\w+:)?c\s(?![^>]*\bt="[^n])[^>]*?\bs="[1-9][^>]*>(?:<[^v][^>]*>[^<]*){0,2}?<(?:\w+:)?v>)(-?\d*\.\d+(?:[eE][+-]?\d+)?|\d+[eE]-\d+)(?=<)/g;

const DAY_MS = 86_400_000;
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** A date and time this close to day zero is a duration of more than 24 hours. */
const LONGEST_DURATION_MS = 60 * DAY_MS;

export interface Worksheet {
  readonly name: string;
  /** A scratch CSV file of its cells. */
  readonly path: string;
  open(label: string, expected: Expected): Promise<Sheet>;
}

/** A number as it is to be written, told apart from a cell of text. */
class NumberCell {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export function isWorkbook(entries: readonly ZipEntry[]): boolean {
  return entries.some(({ name }) => name === "xl/workbook.xml");
}

/** Writes each sheet that has cells as CSV, so that titles, headers and text cells are read as in any CSV file. */
export async function convertWorkbook(reading: Reading, entries: readonly ZipEntry[]): Promise<Worksheet[]> {
  const parts = entries.filter(({ name }) => CELL_PARTS.test(name) && !UNUSED_PARTS.test(name));
  if (parts.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_XML_BYTES) {
    throw new LakeError(
      `the workbook unpacks to more than the limit of ${size(MAX_XML_BYTES)}. Save each sheet as CSV.`,
    );
  }
  const { path, fractions, dayZero } = await prepare(reading, parts);
  const { default: readWorkbook } = await import("read-excel-file/node");
  const parseNumber = (text: string): NumberCell => new NumberCell(numberAsText(fractions.get(text) ?? text));
  const sheets = await readWorkbook(path, { trim: false, parseNumber }).catch((error) => {
    throw new LakeError(`the workbook is damaged (${messageOf(error)}). Save it again, or save each sheet as CSV.`);
  });
  await rm(path);

  const worksheets: Worksheet[] = [];
  for (const { sheet: name, data } of sheets.filter(({ data }) => data.some((row) => row.length > 0))) {
    const csv = reading.scratchPath("csv");
    await pipeline(linesOf(data, dayZero), createWriteStream(csv), { signal: reading.signal });
    const lastRows = lastRowsByType(data);
    const open = async (label: string, expected: Expected): Promise<Sheet> => {
      const sheet = await openCsv(reading, csv, label, expected);
      const firstRow = (sheet.linesAbove ?? 0) + (sheet.isHeaderless ? 0 : 1);
      const types = lastRows.map((rows) => [...rows].flatMap(([type, last]) => (last >= firstRow ? [type] : [])));
      return { ...sheet, storedTypes: async () => types.map((all) => (all.length === 1 ? all[0] : undefined)) };
    };
    worksheets.push({ name, path: csv, open });
  }
  if (worksheets.length === 0) throw new LakeError("the workbook is empty. Export or download it again.");
  return worksheets;
}

/**
 * Hands the library a copy that is within the limits, and mended where it would misread: it takes an error such as
 * #DIV/0! for an empty cell, and cuts a time down to the millisecond below, so that 14:05 can become 14:04:59.999.
 * Errors are therefore retyped as text, and half a millisecond is added to each fraction that may be a time.
 * `fractions` gives the first value back for those that turn out to be numbers.
 */
async function prepare(
  reading: Reading,
  parts: readonly ZipEntry[],
): Promise<{ path: string; fractions: Map<string, string>; dayZero: number }> {
  const { default: yazl } = await import("yazl");
  const zip = new yazl.ZipFile();
  const fractions = new Map<string, string>();
  const nudge = (_cell: string, start: string, value: string): string => {
    // The space marks it: no number in a workbook starts with one.
    const nudged = ` ${Number(value) + 0.5 / DAY_MS}`;
    fractions.set(nudged, value);
    return start + nudged;
  };
  let [cells, dayZero] = [0, DAY_ZERO[1900]];
  for (const { name, extract } of parts) {
    const unpacked = await extract();
    let xml = await readFile(unpacked, "utf8");
    await rm(unpacked);
    if (name === "xl/workbook.xml" && /\bdate1904="(1|true)"/.test(xml)) dayZero = DAY_ZERO[1904];
    cells += areaOf(xml);
    if (cells > MAX_CELLS) {
      throw new LakeError(
        `the workbook's sheets span more than the limit of ${grouped(MAX_CELLS)} cells. ` +
          "Delete stray cells far from the table, or save each sheet as CSV.",
      );
    }
    xml = xml.replace(ERROR_TYPE, '$1"str"').replace(STYLED_FRACTION, nudge);
    zip.addBuffer(Buffer.from(xml), name, { compress: false });
  }
  zip.end();
  const path = reading.scratchPath("xlsx");
  await pipeline(zip.outputStream, createWriteStream(path), { signal: reading.signal });
  return { path, fractions, dayZero };
}

/** The library fills the whole rectangle from A1 to the furthest cell. */
function areaOf(xml: string): number {
  let [columns, rows] = [0, 0];
  for (const [, letters = "", row] of xml.matchAll(FILLED_CELL)) {
    const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    [columns, rows] = [Math.max(columns, column), Math.max(rows, Number(row))];
  }
  return columns * rows;
}

/** For each column, the last row that has a cell of each type. Where the header is, is not yet known. */
function lastRowsByType(rows: readonly (readonly unknown[])[]): Map<StoredType | undefined, number>[] {
  const typeOf = (value: unknown): StoredType | undefined =>
    value instanceof NumberCell ? "decimal" : typeof value === "string" ? "string" : undefined;
  return (rows[0] ?? []).map((_, column) => {
    const lastRows = new Map<StoredType | undefined, number>();
    for (const [at, row] of rows.entries()) if ((row[column] ?? "") !== "") lastRows.set(typeOf(row[column]), at);
    return lastRows;
  });
}

function* linesOf(rows: readonly (readonly unknown[])[], dayZero: number): Generator<string> {
  const asText = (value: unknown): string => (value instanceof Date ? dateAsText(value, dayZero) : String(value ?? ""));
  const rowsPerPiece = 2000;
  for (let from = 0; from < rows.length; from += rowsPerPiece) {
    const piece = rows.slice(from, from + rowsPerPiece);
    yield piece.map((row) => `${row.map((value) => quoted(asText(value))).join(",")}\n`).join("");
  }
}

/** A workbook stores 17 digits, of which a spreadsheet shows and trusts 15: 218.30000000000001 is 218.3. */
function numberAsText(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(15)));
}

/** A date, a date and time, or a count of hours that reads both as a time of day and as a duration. */
function dateAsText(value: Date, dayZero: number): string {
  const [day, clock = ""] = value
    .toISOString()
    .replace(/(\.000)?Z$/, "")
    .split("T");
  const elapsed = value.getTime() - dayZero;
  const isWholeDay = elapsed % DAY_MS === 0;
  if (elapsed >= 0 && elapsed < (isWholeDay ? DAY_MS : LONGEST_DURATION_MS)) {
    const hours = String(Math.floor(elapsed / 3_600_000));
    return `${clock.includes(".") ? hours : hours.padStart(2, "0")}${clock.slice(2)}`;
  }
  return isWholeDay ? `${day}` : `${day} ${clock}`;
}
