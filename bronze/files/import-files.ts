import { LakeError, UsageError } from "../../common/errors.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Parcel } from "../landing/parcel.js";
import type { Intake } from "../source.js";
import { aboutFile } from "./about-file.js";
import { type Candidate, Catalogue } from "./catalogue.js";
import { collectsFiles, type Match, matchFiles, matchOf } from "./match.js";
import type { ReadOptions } from "./read-options.js";
import type { Reading } from "./sheet.js";
import { stageSheet } from "./stage.js";
import { Unpacker } from "./unpack.js";

export interface DataSet {
  readonly name: string;
  readonly tables: readonly FileTable[];
  readonly maxUnpackedBytes: number;
}

export interface Copy {
  readonly path: string;
  /** Given for a download, which is the whole data set and so must have every required file. */
  readonly remote?: { readonly label: string; readonly url: string; readonly version: string };
}

export type Outcome = "nothing to read" | "delivered" | "failed";

/** Reads every file of a copy that belongs to the data set, and delivers them together or not at all. */
export async function importFiles(
  intake: Intake,
  dataSet: DataSet,
  copy: Copy,
  options: ReadOptions,
): Promise<Outcome> {
  const { db, log, signal } = intake;
  const reading: Reading = { db, log, signal, options, scratchPath: (extension) => intake.scratchPath(extension) };
  const unpacker = new Unpacker(reading, dataSet.maxUnpackedBytes);
  const parcels: Parcel[] = [];
  try {
    const candidates = await new Catalogue(reading, unpacker).list(copy.path, copy.remote?.label, copy.remote?.url);
    const matches = await choose(candidates, dataSet.tables, options.table);
    if (matches.length === 0) {
      log.info(`${dataSet.name} reads these files, known by name or by columns: ${fileNames(dataSet.tables)}.`);
      return "nothing to read";
    }
    reportGaps(intake, dataSet, copy, candidates, matches);
    for (const { candidate, table, slice } of matches) {
      signal.throwIfAborted();
      const { label, url: sourceUrl } = candidate;
      const origin = { slice, group: dataSet.name, sourceUrl, sourceVersion: copy.remote?.version };
      const stage = async (): Promise<Parcel> =>
        stageSheet(intake, { ...origin, table, label, sheet: await candidate.open([table]) }, options);
      parcels.push(await aboutFile(label, stage));
      await candidate.release();
    }
  } finally {
    unpacker.close();
  }
  const failed = await intake.deliver(parcels, { holdWholeGroup: true });
  return failed.size > 0 ? "failed" : "delivered";
}

async function choose(candidates: Candidate[], tables: readonly FileTable[], wanted?: string): Promise<Match[]> {
  if (wanted === undefined) return matchFiles(candidates, tables);
  const table = tables.find(({ name, file }) => [name, name.replace("bronze.", ""), file].includes(wanted));
  const [only, ...others] = candidates;
  if (!table || !only) return [];
  if (others.length === 0) return [matchOf(only, table)];
  const matches = (await matchFiles(candidates, tables)).filter((match) => match.table === table);
  if (matches.length === 0) throw new UsageError(`No file here is for ${table.name}. Name the one file to import.`);
  return matches;
}

function fileNames(tables: readonly FileTable[]): string {
  return tables.map(({ file }) => file).join(", ");
}

function reportGaps(intake: Intake, { tables }: DataSet, copy: Copy, candidates: Candidate[], matches: Match[]): void {
  const absent = tables.filter((table) => !matches.some((match) => match.table === table));
  const required = absent.filter(({ optional }) => !optional);
  if (copy.remote && required.length > 0) {
    throw new LakeError(`${copy.remote.label} has no ${fileNames(required)}. Choose a data set that has these files.`);
  }
  const inLake = new Set(intake.loads().flatMap((load) => (load.status === "current" ? load.table_name : [])));
  const isWholeCopy = candidates.length > 1;
  const kept = absent.filter((table) => inLake.has(table.name) && !collectsFiles(table));
  if (isWholeCopy && kept.length > 0) {
    intake.log.warn(
      `This copy has no ${fileNames(kept)}. The lake keeps what it had, which may be older than the rest.`,
    );
  }
  const lacking = absent.filter((table) => !inLake.has(table.name) && (isWholeCopy || !table.optional));
  if (lacking.length > 0) {
    intake.log.warn(`The lake has no ${fileNames(lacking)} yet, so what is built from there stays empty.`);
  }
  const skipped = candidates.filter((candidate) => !matches.some((match) => match.candidate === candidate));
  if (skipped.length > 0) {
    const more = skipped.length > 10 ? ` and ${skipped.length - 10} more` : "";
    const labels = skipped.slice(0, 10).map(({ label }) => label);
    intake.log.info(`Skipped ${labels.join(", ")}${more}.`);
  }
}
