import { LakeError, UsageError } from "../../common/errors.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { Parcel } from "../landing/parcel.js";
import type { Intake } from "../source.js";
import { type Candidate, Catalogue } from "./catalogue.js";
import { fitKeptFiles, type SharedIds } from "./kept-files.js";
import { collectsFiles, type Match, type Matching, matchFiles, matchOf } from "./match.js";
import type { ReadOptions } from "./read-options.js";
import { inSeries, missingPart } from "./series.js";
import { readingFor } from "./sheet.js";
import { stageFiles } from "./stage.js";
import { Unpacker } from "./unpack.js";

const MOST_FILES_NAMED = 50;

export interface DataSet {
  readonly name: string;
  readonly tables: readonly FileTable[];
  readonly maxUnpackedBytes: number;
  /** Says by its path whether a file can be this data set's. The others are left alone, unless `--table` is given. */
  mayOwn?(path: string): boolean;
  /** With these, a file that a copy lacks stays in use only while it fits the copy's ids. */
  readonly ids?: SharedIds;
  /** Its files only make sense together, so every copy must have them all. */
  readonly isIndivisible?: boolean;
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
  const { log } = intake;
  const reading = readingFor(intake, options);
  const unpacker = new Unpacker(reading, dataSet.maxUnpackedBytes);
  const parcels: Parcel[] = [];
  try {
    const catalogue = new Catalogue(reading, unpacker, options.table === undefined ? dataSet.mayOwn : undefined);
    const candidates = await catalogue.list(copy.path, copy.remote?.label, copy.remote?.url);
    const { matches, problems } = await choose(candidates, dataSet.tables, options.table);
    if (matches.length === 0 && catalogue.hasOthersFiles) return "nothing to read";
    const skipped = candidates.filter((candidate) => !matches.some(({ parts }) => parts.includes(candidate)));
    // With --table the user has asked for the others to be left.
    if (options.table === undefined) reportSkipped(intake, skipped, problems, catalogue.passedOver);
    if (matches.length === 0) {
      log.info(`${dataSet.name} reads these files, known by name or by columns: ${fileNames(dataSet.tables)}.`);
      return "nothing to read";
    }
    reportGaps(intake, dataSet, copy, matches, matches.length + skipped.length > 1);
    for (const { parts, table, slice } of matches) {
      const origin = { slice, group: dataSet.name, sourceUrl: parts[0].url, sourceVersion: copy.remote?.version };
      parcels.push(await stageFiles(intake, { ...origin, table, parts }, options));
    }
  } finally {
    unpacker.close();
  }
  const { tables, ids } = dataSet;
  const delivered = tables.filter(({ name }) => parcels.some(({ table }) => table === name));
  const failed = await intake.deliver(parcels, {
    holdWholeGroup: true,
    fitKept: ids && ((draft, before, after) => fitKeptFiles({ tables, ids, delivered }, draft, before, after)),
  });
  return failed.size > 0 ? "failed" : "delivered";
}

async function choose(candidates: Candidate[], tables: readonly FileTable[], wanted?: string): Promise<Matching> {
  if (wanted === undefined) return matchFiles(candidates, tables);
  const table = tables.find(({ name, file }) => [name, name.replace("bronze.", ""), file].includes(wanted));
  const [only, ...others] = inSeries(candidates, () => false);
  const problems = new Map<Candidate, string>();
  if (!table || !only) return { matches: [], problems };
  if (candidates.length === 1) return { matches: [matchOf(only, table)], problems };
  // One series of parts is for that table, even if its columns would fit another too.
  const { matches: all } = await matchFiles(candidates, others.length === 0 ? [table] : tables);
  const matches = all.filter((match) => match.table === table);
  if (matches.length === 0) throw new UsageError(`No file here is for ${table.name}. Name the one file to import.`);
  return { matches, problems };
}

function fileNames(tables: readonly FileTable[]): string {
  return tables.map(({ file }) => file).join(", ");
}

function reportGaps(intake: Intake, dataSet: DataSet, copy: Copy, matches: Match[], isWholeCopy: boolean): void {
  const { tables } = dataSet;
  const absent = tables.filter((table) => !matches.some((match) => match.table === table));
  const required = absent.filter(({ optional }) => !optional);
  if (dataSet.isIndivisible && required.length > 0) {
    throw new LakeError(`${copy.remote?.label ?? copy.path} has no ${fileNames(required)}. Import a whole release.`);
  }
  if (copy.remote && required.length > 0) {
    throw new LakeError(`${copy.remote.label} has no ${fileNames(required)}. Choose a data set that has these files.`);
  }
  const latest = intake.loads().filter(({ status }) => status === "current" || status === "set_aside");
  const inLake = new Set(latest.map((load) => load.table_name));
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
  for (const { parts, table } of matches) {
    const missing = collectsFiles(table) ? undefined : missingPart(parts);
    if (missing !== undefined) {
      intake.log.warn(`The parts of ${table.file} skip number ${missing}. If one is missing, import them all again.`);
    }
  }
}

function reportSkipped(
  { log }: Intake,
  skipped: Candidate[],
  problems: Matching["problems"],
  passedOver: string[],
): void {
  const listed = (labels: readonly string[]): string => {
    if (labels.length <= MOST_FILES_NAMED) return labels.join(", ");
    log.debug(`Skipped ${labels.join(", ")}.`);
    const more = labels.length - MOST_FILES_NAMED;
    return `${labels.slice(0, MOST_FILES_NAMED).join(", ")} and ${more} more (F1LAKE_LOG_LEVEL=debug names them)`;
  };
  for (const problem of skipped.flatMap((candidate) => problems.get(candidate) ?? []))
    log.warn(`${problem} It was skipped.`);
  const strangers = skipped.filter((candidate) => !problems.has(candidate)).map(({ label }) => label);
  if (strangers.length > 0) {
    log.warn(
      `Skipped ${listed(strangers)}: for no table, or for one that another file fills. ` +
        "To read such a file, import it alone with --table.",
    );
  }
  if (passedOver.length > 0) {
    log.info(
      `Skipped ${listed(passedOver.sort())}: not a kind of file that is read, or too deep in folders or archives.`,
    );
  }
}
