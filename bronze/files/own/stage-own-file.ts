import { randomUUID } from "node:crypto";
import { LakeError, UsageError } from "../../../common/errors.js";
import { literal, nameList, quoteName, readParquet } from "../../../common/sql-text.js";
import { counted } from "../../../common/wording.js";
import { hashOf } from "../../../lake/store/hash.js";
import { LINEAGE_COLUMNS } from "../../../schemas/declare/bronze-table.js";
import { READER_COLUMNS } from "../../../schemas/declare/files/file-table.js";
import type { Notation } from "../../../schemas/declare/files/notation.js";
import { isKaggleTarget } from "../../kaggle/data-set.js";
import type { Parcel } from "../../landing/parcel.js";
import type { Intake } from "../../source.js";
import { aboutFile } from "../about-file.js";
import { type Candidate, Catalogue } from "../catalogue.js";
import { localPath, MAX_UNPACKED_BYTES } from "../file-source.js";
import { nameKey, plainName, uniqueNames } from "../names.js";
import type { ReadOptions } from "../read-options.js";
import { readingFor, type Sheet } from "../sheet.js";
import { stageSheet, write } from "../stage.js";
import { Unpacker } from "../unpack.js";
import { type Inferred, inferKinds } from "./infer-kinds.js";
import { fileTableOf, type OwnColumn, type OwnFile, versionOf } from "./own-file.js";
import { findTotalsRow } from "./totals-row.js";

const MOST_COLUMNS = 500;
const MOST_NAMED = 20;
/** The lake's own columns, and those of the query that types a file. */
const RESERVED = [
  ...Object.keys({ ...READER_COLUMNS, ...LINEAGE_COLUMNS }),
  ...["raw", "reject_reason", "source_row", "lost_cells", "rows_alike", "doubt", "screened", "__proto__"],
];
const KIND_WORDS = { integer: "whole number", boolean: "true or false", timestamp: "date and time" };

export interface StagedOwnFile {
  readonly file: OwnFile;
  readonly parcel: Parcel;
  /** Lines that tell a person what was inferred. */
  readonly account: readonly string[];
}

/** Reads a file of unknown columns, and infers their types. */
export async function stageOwnFile(
  intake: Intake,
  target: string,
  name: string,
  options: ReadOptions,
): Promise<StagedOwnFile> {
  if (isKaggleTarget(target))
    throw new UsageError("--as reads a file on disk. Download the data set, and name its file.");
  const reading = readingFor(intake, options);
  const unpacker = new Unpacker(reading, MAX_UNPACKED_BYTES);
  try {
    const part = choose(await new Catalogue(reading, unpacker).list(localPath(target)), target, options.table);
    return await aboutFile(part.label, () => stage(intake, part, name, options));
  } finally {
    unpacker.close();
  }
}

function choose(candidates: readonly Candidate[], target: string, wanted?: string): Candidate {
  const ownName = ({ label }: Candidate): string => label.slice(label.lastIndexOf(":") + 1);
  const exact = candidates.filter((each) => wanted === undefined || ownName(each) === wanted);
  const isIt = (each: Candidate): boolean =>
    [each.stem, each.label, ownName(each)].map(nameKey).includes(nameKey(wanted ?? ""));
  const [only, ...others] = exact.length > 0 ? exact : candidates.filter(isIt);
  if (only && others.length === 0) return only;
  if (candidates.length === 0) {
    throw new UsageError(`${target} holds no CSV, Excel, Parquet, JSON or SQLite table. Name the file itself.`);
  }
  const names = candidates.slice(0, MOST_NAMED).map((each) => JSON.stringify(ownName(each)));
  const problem =
    wanted === undefined ? `holds ${counted(candidates.length, "table")}` : `has no one table named ${wanted}`;
  throw new UsageError(
    `${target} ${problem}. Choose with --table: ${names.join(", ")}${candidates.length > MOST_NAMED ? ", …" : "."}`,
  );
}

async function stage(intake: Intake, part: Candidate, name: string, options: ReadOptions): Promise<StagedOwnFile> {
  const { db, log } = intake;
  const sheet = await part.open({ tables: [] });
  const all = columnsOf(sheet);
  const load = {
    loadId: randomUUID(),
    ingestedAt: new Date().toISOString(),
    slice: name,
    group: part.label,
    sourceUrl: part.url,
  };
  const staged = await stageSheet(
    intake,
    fileTableOf(name, all),
    part,
    sheet,
    all.map((each) => each.name),
    load,
  );
  const kept = all.filter((column) => !staged.blank.includes(column.name));
  const names = kept.map((column) => column.name);
  if (staged.rowCount === 0)
    throw new LakeError("it has no rows below its header, so there is nothing to infer types from. Export it again.");

  const rows = `(select *, row_number() over () as "#place" from ${readParquet([staged.file])})`;
  const totals = await findTotalsRow(db, rows, names);
  if (totals) log.warn(`${part.label}: its last row holds totals, and is kept in silver.quarantine.`);
  const isTotals = totals ? `"#place" = ${totals}` : "false";
  const from = totals ? `(from ${rows} where not ${isTotals})` : readParquet([staged.file]);
  const isText = (column: OwnColumn): boolean => sheet.textColumns?.includes(all.indexOf(column)) ?? false;
  const inferred = await inferKinds({ db, from, separator: sheet.separator, options }, kept, isText);
  const columns = inferred.columns.map(({ whyText: _, ...column }) => column);

  // The same cells under other headers or types are another version, which their rows must show.
  const version = versionOf(columns);
  const notation = { ...inferred.notation, "read as": hashOf(version).slice(0, 12) };
  const file = intake.scratchPath("parquet");
  await write(
    db,
    `select ${nameList(names)}, ${literal(JSON.stringify(notation))} as file_notation,
      if(${isTotals}, concat_ws(',', ${names.map(quoteName).join(", ")}), malformed_line) as malformed_line,
      ${nameList(Object.keys(LINEAGE_COLUMNS))} from ${totals ? rows : from}`,
    file,
  );

  const table = `bronze.${name}` as const;
  const before = intake.loads().find((each) => each.table_name === table && each.status === "current");
  const remarks = [
    sheet.isHeaderless && "It has no header.",
    sheet.linesAbove &&
      `${counted(sheet.linesAbove, "line")} above the table ${sheet.linesAbove > 1 ? "are" : "is"} left out.`,
    before && before.row_count !== staged.rowCount && `The version before it had ${counted(before.row_count, "row")}.`,
  ];
  const summary = [`Read ${counted(staged.rowCount, "row")} of ${part.label} for silver.${name}.`, ...remarks];
  return {
    account: [
      summary.filter(Boolean).join(" "),
      ...inferred.columns.map((each) => `  ${describe(each, inferred.notation)}`),
    ],
    file: { name, columns },
    parcel: { table, file, loads: [{ ...load, sourceVersion: version, rowCount: staged.rowCount }] },
  };
}

function columnsOf({ headers }: Sheet): OwnColumn[] {
  if (headers.length === 0) throw new LakeError("no table was found in it. Check that it is the file you meant.");
  if (headers.length > MOST_COLUMNS) {
    throw new LakeError(
      `it has ${counted(headers.length, "column")}, more than the limit of ${MOST_COLUMNS}. Leave some out.`,
    );
  }
  const names = uniqueNames(
    headers.map((header) => plainName(header.replaceAll("%", " pct ")).replace(/__+fault$/, "_fault")),
    RESERVED,
  );
  return headers.map((header, at) => ({ name: String(names[at]), header: header.trim(), kind: "text" }));
}

function describe({ name, header, kind, currency, whyText }: Inferred, notation: Notation): string {
  const habit = kind !== "text" && Object.hasOwn(notation, name) ? `, ${notation[name]}` : "";
  const source = header.toLowerCase() === name || header === "" ? "" : ` (${JSON.stringify(header)})`;
  const words: Partial<Record<string, string>> = KIND_WORDS;
  return `${name}${source}: ${words[kind] ?? kind}${currency ? ` in ${currency}` : ""}${habit}${whyText ? `, since ${whyText}` : ""}`;
}
