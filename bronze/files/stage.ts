import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { LakeError } from "../../common/errors.js";
import { literal, nameList, quoteName, readParquet } from "../../common/sql-text.js";
import { counted, grouped } from "../../common/wording.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Load, Parcel } from "../landing/parcel.js";
import type { Intake } from "../source.js";
import { columnNames, fieldsAmong, missingFields } from "./names.js";
import type { ReadOptions } from "./read-options.js";
import { refuseUnreadableColumns } from "./readable.js";
import { settleNotation } from "./settle.js";
import { cellName, type Sheet } from "./sheet.js";

/** Past this share of malformed lines it is the file's layout that is wrong, not some of its lines. */
const MAX_MALFORMED_SHARE = 0.25;
const ALWAYS_TOLERATED_LINES = 10;

export interface Staging extends Pick<Load, "slice" | "group" | "sourceUrl" | "sourceVersion"> {
  readonly table: FileTable;
  readonly sheet: Sheet;
  readonly label: string;
}

/** Writes one sheet as Bronze rows in a scratch Parquet file. */
export async function stageSheet(intake: Intake, staging: Staging, options: ReadOptions): Promise<Parcel> {
  const { db } = intake;
  const { table, sheet, label, ...origin } = staging;
  requireFields(table, sheet.headers);
  const names = await bronzeNames(intake, table, sheet.headers);
  const load = { ...origin, loadId: randomUUID(), ingestedAt: new Date().toISOString() };
  const write = (query: string, path: string): Promise<void> =>
    db.run(`copy (${query}) to ${literal(path)} (format parquet, compression zstd, compression_level 1)`);

  let file = intake.scratchPath("parquet");
  await sheet.read((cells) => write(bronzeRows(cells, table, names, load), file));
  const from = readParquet([file]);
  const unnamed = names.filter((_, index) => sheet.headers[index]?.trim() === "");
  const { rowCount, malformed, example, filled } = await db.row<Census>(`select count(*) as "rowCount",
    count(malformed_line) as malformed, first(malformed_line) filter (malformed_line is not null) as example,
    [${unnamed.map((name) => `bool_or(trim(${quoteName(name)}) <> '')`).join(", ")}] as filled from ${from}`);
  if (malformed > 0) {
    const misfits = `${grouped(malformed)} of ${grouped(rowCount)} lines do not fit the ${names.length} columns, such as ${excerpt(example)}.`;
    if (malformed === rowCount || malformed > Math.max(ALWAYS_TOLERATED_LINES, rowCount * MAX_MALFORMED_SHARE)) {
      throw new LakeError(`${misfits} Check the header, the separator and the quotes.`);
    }
    intake.log.warn(`${label}: ${misfits} They are kept in silver.quarantine.`);
  }

  const notation = await settleNotation({ db, from, table, separator: sheet.separator, options });
  const habits = Object.entries(notation).map(([name, habit]) => `${name}: ${habit}`);
  const blank = unnamed.filter((_, index) => !filled[index]);
  if (habits.length > 0 || blank.length > 0) {
    const first = file;
    file = intake.scratchPath("parquet");
    const exclude = blank.length > 0 ? `exclude (${nameList(blank)})` : "";
    const settled = literal(habits.length > 0 ? JSON.stringify(notation) : null);
    await write(`select * ${exclude} replace (${settled}::varchar as file_notation) from ${from}`, file);
    await rm(first);
  }

  await refuseUnreadableColumns(db, table, readParquet([file]), rowCount);

  const how = habits.length > 0 ? ` (${habits.join(", ")})` : "";
  intake.log.info(`Read ${counted(rowCount, "row")} of ${label} for ${table.name}${how}.`);
  const absent = missingFields(table, sheet.headers, "optional");
  if (absent.length > 0) intake.log.info(`${label} lacks optional columns, which stay empty: ${absent.join(", ")}.`);
  for (const name of names.filter((each) => !Object.hasOwn(table.fields, each) && !blank.includes(each))) {
    intake.reportDrift(table.name, name, "new field");
  }
  const vitalColumns = missingFields(table, [], "required");
  return { table: table.name, file: rowCount > 0 ? file : undefined, loads: [{ ...load, rowCount }], vitalColumns };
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
  throw new LakeError(
    `${table.name} needs the column${needed.length > 1 ? "s" : ""} ${needed.join(", ")}, but the header is ` +
      `${excerpt(headers.join(", "))}. Correct the header, or use a complete copy of the file.`,
  );
}

async function bronzeNames(intake: Intake, table: FileTable, headers: readonly string[]): Promise<string[]> {
  const isFirstLoad = !intake.loads().some((load) => load.table_name === table.name);
  if (isFirstLoad || fieldsAmong(table, headers).length === headers.length) return columnNames(table, headers);
  const stored = await intake.db.describe(await intake.select(table.name));
  return columnNames(table, headers, [...stored.keys()]);
}

/** Declared fields come first and in their own order, so that a file with its columns rearranged is the same load. */
function bronzeRows(cells: string, table: FileTable, names: readonly string[], load: Omit<Load, "rowCount">): string {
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
    from (${cells}) where ${isFilled}`;
}

/** A spreadsheet's sums: "Total" in the first cell, and nothing in the other cells that should hold text. */
function isTotalsRow(table: FileTable, names: readonly string[]): string {
  const texts = names.flatMap((name, index) =>
    index > 0 && table.fields[name]?.kind === "text" ? cellName(index) : [],
  );
  if (texts.length === 0) return "false";
  return `c0 in ('Total', 'TOTAL', 'Totals', 'Grand Total') and coalesce(${texts.join(", ")}) is null`;
}
