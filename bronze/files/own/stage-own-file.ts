import { randomUUID } from "node:crypto";
import { LakeError, UsageError } from "../../../common/errors.js";
import { literal, nameList, quoteName, readParquet } from "../../../common/sql-text.js";
import { counted } from "../../../common/wording.js";
import { hashOf } from "../../../lake/store/hash.js";
import { LINEAGE_COLUMNS } from "../../../schemas/declare/bronze-table.js";
import type { Notation } from "../../../schemas/declare/files/notation.js";
import { isKaggleTarget } from "../../kaggle/data-set.js";
import type { Parcel } from "../../landing/parcel.js";
import type { Intake } from "../../source.js";
import { aboutFile } from "../about-file.js";
import { type Candidate, Catalogue } from "../catalogue.js";
import { localPath, MAX_UNPACKED_BYTES } from "../file-source.js";
import { nameKey, plainName, RESERVED_NAMES, uniqueNames } from "../names.js";
import type { ReadOptions } from "../read-options.js";
import { inSeconds, readingFor, type Sheet } from "../sheet.js";
import { stageSheet, write } from "../stage.js";
import { Unpacker } from "../unpack.js";
import { type Given, type Inferred, inferKinds } from "./infer-kinds.js";
import { fileTableOf, type OwnColumn, type OwnFile, ownFilesIn, versionOf } from "./own-file.js";
import { findTotalsRow } from "./totals-row.js";

const MOST_COLUMNS = 500;
const MOST_NAMED = 20;
/** With the names in the query that types a file. */
const RESERVED = [
  ...RESERVED_NAMES,
  "raw",
  "reject_reason",
  "source_row",
  "lost_cells",
  "rows_alike",
  "doubt",
  "screened",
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
  // The name is then that of a list in it.
  if (candidates.length === 1 && candidates[0] && /\.json(l|\.gz)?$/i.test(candidates[0].label)) return candidates[0];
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
  const opened = await part.open({ tables: [] });
  const earlier = ownFilesIn(intake.loads()).find((file) => file.name === name)?.columns ?? [];
  const all = columnsOf(opened, earlier);
  const sheet = inSeconds(opened, (place) => all[place]?.unit === "seconds");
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
  const stored = (await sheet.storedTypes?.()) ?? [];
  const given = (column: string): Given => {
    const place = all.findIndex((each) => each.name === column);
    return {
      stored: all[place]?.unit === "seconds" ? "number" : stored[place],
      earlier: earlier.find((each) => each.name === column)?.kind,
    };
  };
  const inferred = await inferKinds({ db, from, separator: sheet.separator, options }, kept, given);
  const columns = inferred.columns.map(({ why: _why, loss: _loss, ...column }) => column);
  for (const { name: column, loss } of inferred.columns.filter(({ loss }) => loss)) {
    log.warn(`${part.label}: in ${column}, ${loss}. bronze.${name} keeps the cells as they are written.`);
  }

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
    ...(sheet.remarks ?? []),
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
    parcel: { table, file, isOrdered: true, loads: [{ ...load, sourceVersion: version, rowCount: staged.rowCount }] },
  };
}

function columnsOf({ headers, durations }: Sheet, earlier: readonly OwnColumn[]): OwnColumn[] {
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
  return headers.map((header, at) => {
    const [name, counts] = [String(names[at]), durations?.get(at)];
    // Queries on a table that has the count already would give other numbers from seconds, and no error.
    const staysCount = earlier.some((column) => column.name === name && column.kind === "integer");
    return { name, header: header.trim(), kind: "text", unit: counts && (staysCount ? counts : "seconds") };
  });
}

function describe({ name, header, kind, currency, unit = currency, why }: Inferred, notation: Notation): string {
  const habit = kind !== "text" && Object.hasOwn(notation, name) ? `, ${notation[name]}` : "";
  const source = header.toLowerCase() === name || header === "" ? "" : ` (${JSON.stringify(header)})`;
  const words: Partial<Record<string, string>> = KIND_WORDS;
  return `${name}${source}: ${words[kind] ?? kind}${unit ? ` in ${unit}` : ""}${habit}${why ? `, since ${why}` : ""}`;
}
