import { createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { LakeError, messageOf } from "../../common/errors.js";
import { escapeGlob, literal } from "../../common/sql-text.js";
import { type CsvLayout, findLayout } from "./csv-layout.js";
import { MAX_RECORD_CHARACTERS, repairRows } from "./csv-repair.js";
import { type DecodeNotes, decodeFile, firstBytes, warnOfGuess, wideEncoding } from "./decode.js";
import { guessLayout } from "./own/guess-layout.js";
import { type Expected, type Reading, type Sheet, textColumns } from "./sheet.js";

const LAYOUT_CHARACTERS = 60_000;
/** UTF-8 takes up to three bytes for a character, and a doubled quote two. */
const MAX_RECORD_BYTES = 3 * MAX_RECORD_CHARACTERS + 10_000;

/** DuckDB reads a well-formed UTF-8 file where it lies. Any other is first rewritten as one. */
export async function openCsv(
  reading: Reading,
  path: string,
  label: string,
  { tables, named }: Expected,
): Promise<Sheet> {
  const start = await readStart(path, reading.options.encoding);
  if (start.trim() === "") throw new LakeError("the file is empty. Export or download it again.");
  const layout =
    tables.length > 0 ? findLayout(start, tables, named) : guessLayout(start, start.length < LAYOUT_CHARACTERS);
  const isPadded = layout.isHeaderless
    ? /[,;|] +"/.test(start)
    : layout.headers.some((header) => header.startsWith(" "));
  const mayBeWellFormed = layout.linesAbove === 0 && !isPadded && !wideEncoding(await firstBytes(path, 4));

  async function readRepaired(consume: (query: string) => Promise<void>): Promise<void> {
    const repaired = reading.scratchPath("csv");
    const notes: DecodeNotes = {};
    const rows = repairRows(decodeFile(path, reading.options.encoding, notes), layout);
    await pipeline(rows, createWriteStream(repaired), { signal: reading.signal });
    warnOfGuess(reading.log, label, notes);
    const columns = textColumns(layout.headers.length, "malformed_line");
    await consume(`from ${readCsv(repaired, layout, `header = false, new_line = '\\n', ${columns}`)}`);
    await rm(repaired);
  }

  return {
    headers: layout.headers,
    separator: layout.separator,
    isHeaderless: layout.isHeaderless,
    linesAbove: layout.linesAbove,
    async read(consume) {
      if (!mayBeWellFormed) return readRepaired(consume);
      const file = readCsv(path, layout, `header = ${!layout.isHeaderless}, ${textColumns(layout.headers.length)}`);
      try {
        await consume(`select *, null::varchar as malformed_line from ${file}`);
      } catch (error) {
        if (!/^Invalid Input Error|CSV/.test(messageOf(error))) throw error;
        await readRepaired(consume);
      }
    },
  };
}

async function readStart(path: string, encoding: string | undefined): Promise<string> {
  let start = "";
  for await (const piece of decodeFile(path, encoding)) {
    start += piece;
    if (start.length >= LAYOUT_CHARACTERS) break;
  }
  return start;
}

function readCsv(path: string, { separator }: CsvLayout, options: string): string {
  return `read_csv(${literal(escapeGlob(path))}, auto_detect = false, strict_mode = true, hive_partitioning = false,
    compression = 'none', delim = ${literal(separator)}, quote = '"', escape = '"',
    max_line_size = ${MAX_RECORD_BYTES}, buffer_size = ${3 * MAX_RECORD_BYTES}, ${options})`;
}
