import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { LakeError } from "../../common/errors.js";
import { literal, nameList, quoteName, readParquet } from "../../common/sql-text.js";
import { counted, grouped } from "../../common/wording.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Load, Parcel } from "../landing/parcel.js";
import type { Intake } from "../source.js";
import { aboutFile } from "./about-file.js";
import type { Candidate } from "./catalogue.js";
import type { Match } from "./match.js";
import { columnNames, fieldsAmong, missingFields } from "./names.js";
import type { ReadOptions } from "./read-options.js";
import { refuseUnreadableColumns } from "./readable.js";
import { settleNotation } from "./settle.js";
import { cellName, inSeconds, type Sheet } from "./sheet.js";

/** Past this share of malformed lines it is the file's layout that is wrong, not some of its lines. */
const MAX_MALFORMED_SHARE = 0.25;
const ALWAYS_TOLERATED_LINES = 10;

export interface Staging extends Pick<Load, "slice" | "group" | "sourceUrl" | "sourceVersion"> {
  readonly table: FileTable;
  readonly parts: Match["parts"];
}

type NewLoad = Omit<Load, "rowCount">;

/** One file's rows under their Bronze names. */
interface StagedPart {
  readonly file: string;
  readonly rowCount: number;
  readonly names: readonly string[];
  /** Columns with neither a name nor a value. */
  readonly blank: readonly string[];
  readonly separator?: string;
}

/** Writes a file, or the parts of one table, as one load of Bronze rows in a scratch Parquet file. */
export async function stageFiles(intake: Intake, staging: Staging, options: ReadOptions): Promise<Parcel> {
  const { table, parts, ...origin } = staging;
  const load = { ...origin, loadId: randomUUID(), ingestedAt: new Date().toISOString() };
  const staged: StagedPart[] = [];
  for (const part of parts) {
    intake.signal.throwIfAborted();
    staged.push(await aboutFile(part.label, () => stagePart(intake, table, part, load)));
    await part.release();
  }
  const label =
    parts.length > 1 ? `${parts[0].label} to ${parts.at(-1)?.label} (${parts.length} files)` : parts[0].label;
  return aboutFile(label, () => joinParts(intake, table, label, staged, load, options));
}

async function stagePart(intake: Intake, table: FileTable, part: Candidate, load: NewLoad): Promise<StagedPart> {
  const sheet = await part.open({ tables: [table], named: table });
  requireFields(table, sheet.headers);
  const names = await bronzeNames(intake, table, sheet.headers);
  const cells = inSeconds(sheet, (place) => table.fields[String(names[place])]?.kind === "duration");
  const staged = await stageSheet(intake, table, part, cells, names, load);
  if (sheet.isHeaderless) intake.log.info(`${part.label} has no header, and is read as ${sheet.headers.join(", ")}.`);
  const absent = missingFields(table, sheet.headers, "optional");
  if (absent.length > 0)
    intake.log.info(`${part.label} lacks optional columns, which stay empty: ${absent.join(", ")}.`);
  return staged;
}

/** Writes a sheet's cells under `names`, and refuses one whose lines do not fit its header. */
export async function stageSheet(
  intake: Intake,
  table: FileTable,
  part: Candidate,
  sheet: Sheet,
  names: readonly string[],
  load: NewLoad,
): Promise<StagedPart> {
  const { db, log } = intake;
  const file = intake.scratchPath("parquet");
  await sheet.read((cells) =>
    write(db, bronzeRows(cells, table, sheet, names, { ...load, sourceUrl: part.url }), file),
  );
  const unnamed = names.filter((_, index) => sheet.headers[index]?.trim() === "");
  const { rowCount, malformed, example, filled } = await db.row<Census>(`select count(*) as "rowCount",
    count(malformed_line) as malformed, first(malformed_line) filter (malformed_line is not null) as example,
    [${unnamed.map((name) => `bool_or(trim(${quoteName(name)}) <> '')`).join(", ")}] as filled from ${readParquet([file])}`);
  if (malformed > 0) {
    const misfits = `${grouped(malformed)} of ${grouped(rowCount)} lines do not fit the ${names.length} columns, such as ${excerpt(example)}.`;
    if (malformed === rowCount || malformed > Math.max(ALWAYS_TOLERATED_LINES, rowCount * MAX_MALFORMED_SHARE)) {
      throw new LakeError(`${misfits} Check the header, the separator and the quotes.`);
    }
    log.warn(`${part.label}: ${misfits} They are kept in silver.quarantine.`);
  }
  return { file, rowCount, names, blank: unnamed.filter((_, index) => !filled[index]), separator: sheet.separator };
}

/** Dates and numbers are settled over all the parts, since one alone may not show how it writes them. */
async function joinParts(
  intake: Intake,
  table: FileTable,
  label: string,
  parts: readonly StagedPart[],
  load: NewLoad,
  options: ReadOptions,
): Promise<Parcel> {
  const { db } = intake;
  const files = parts.map(({ file }) => file);
  const from = readParquet(files, files.length > 1);
  const rowCount = parts.reduce((sum, part) => sum + part.rowCount, 0);
  const used = new Set(parts.flatMap(({ names, blank }) => names.filter((name) => !blank.includes(name))));
  const blank = [...new Set(parts.flatMap((part) => part.blank))].filter((name) => !used.has(name));
  const notation = await settleNotation({ db, from, table, separator: parts[0]?.separator, options });
  const habits = Object.entries(notation).map(([name, habit]) => `${name}: ${habit}`);

  let [file] = files;
  if (!file || files.length > 1 || habits.length > 0 || blank.length > 0) {
    file = intake.scratchPath("parquet");
    const exclude = blank.length > 0 ? `exclude (${nameList(blank)})` : "";
    const settled = literal(habits.length > 0 ? JSON.stringify(notation) : null);
    await write(db, `select * ${exclude} replace (${settled}::varchar as file_notation) from ${from}`, file);
    for (const each of files) await rm(each);
  }
  await refuseUnreadableColumns(db, table, readParquet([file]), rowCount);

  const how = habits.length > 0 ? ` (${habits.join(", ")})` : "";
  intake.log.info(`Read ${counted(rowCount, "row")} of ${label} for ${table.name}${how}.`);
  const newFields = table.hasUndeclaredFields ? [] : [...used].filter((name) => !Object.hasOwn(table.fields, name));
  for (const name of newFields) intake.reportDrift(table.name, name, "new field");
  const vitalColumns = missingFields(table, [], "required");
  return { table: table.name, file: rowCount > 0 ? file : undefined, loads: [{ ...load, rowCount }], vitalColumns };
}

export function write(db: Intake["db"], query: string, path: string): Promise<void> {
  return db.run(`copy (${query}) to ${literal(path)} (format parquet, compression zstd, compression_level 1)`);
}

interface Census {
  readonly rowCount: number;
  readonly malformed: number;
  readonly example: string;
  readonly filled: (boolean | null)[];
}

function excerpt(text: string): string {
  return JSON.stringify(text.length > 150 ? `${text.slice(0, 150)}…` : text);
}

function requireFields(table: FileTable, headers: readonly string[]): void {
  const missing = missingFields(table, headers, "required");
  if (missing.length === 0 && fieldsAmong(table, headers).length > 0) return;
  const needed = missing.length > 0 ? missing : Object.keys(table.fields);
  const widths = table.withoutHeader?.map(({ length }) => length) ?? [];
  const bare = widths.length > 0 ? ` A CSV file without a header must have ${widths.join(" or ")} columns.` : "";
  throw new LakeError(
    `${table.name} needs the column${needed.length > 1 ? "s" : ""} ${needed.join(", ")}, but the header is ` +
      `${excerpt(headers.join(", "))}. Correct the header, or use a complete copy of the file.${bare}`,
  );
}

async function bronzeNames(intake: Intake, table: FileTable, headers: readonly string[]): Promise<string[]> {
  const isFirstLoad = !intake.loads().some((load) => load.table_name === table.name);
  if (isFirstLoad || fieldsAmong(table, headers).length === headers.length) return columnNames(table, headers);
  const stored = await intake.db.describe(await intake.select(table.name));
  return columnNames(table, headers, [...stored.keys()]);
}

/** Declared fields come first and in their own order, so that a file with its columns rearranged is the same load. */
function bronzeRows(
  cells: string,
  table: FileTable,
  { headers }: Sheet,
  names: readonly string[],
  load: NewLoad,
): string {
  const all = names.map((_, index) => cellName(index));
  const columns = [...new Set([...Object.keys(table.fields), ...names])].map(
    (name) => `${all[names.indexOf(name)] ?? "null::varchar"} as ${quoteName(name)}`,
  );
  const isFilled = `case when c0 >= '!' or malformed_line is not null then true
    else regexp_matches(concat(${all.join(", ")}), '\\S') end`;
  return `select ${columns.join(", ")}, null::varchar as file_notation,
      case when ${isTotalsRow(table, names)} then concat_ws(',', ${all.join(", ")}) else malformed_line end as malformed_line,
      ${literal(load.loadId)} as load_id, ${literal(load.sourceUrl)} as source_url,
      ${literal(load.ingestedAt)}::timestamptz as ingested_at
    from (${cells}) where ${isFilled} and not ${isHeaderAgain(headers)}`;
}

/** Files that were joined end to end. */
function isHeaderAgain(headers: readonly string[]): string {
  const same = headers.flatMap((header, index) => (header === "" ? [] : `${cellName(index)} = ${literal(header)}`));
  return same.length > 1 ? `(case when ${same.join(" and ")} then true else false end)` : "false";
}

/** A spreadsheet's sums: "Total" in the first cell, and nothing in the other cells that should hold text. */
function isTotalsRow(table: FileTable, names: readonly string[]): string {
  const texts = names.flatMap((name, index) =>
    index > 0 && table.fields[name]?.kind === "text" ? cellName(index) : [],
  );
  if (texts.length === 0) return "false";
  return `c0 in ('Total', 'TOTAL', 'Totals', 'Grand Total') and coalesce(${texts.join(", ")}) is null`;
}
