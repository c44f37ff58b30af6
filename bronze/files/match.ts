import { basename } from "node:path";
import { LakeError } from "../../common/errors.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { aboutFile } from "./about-file.js";
import type { Candidate } from "./catalogue.js";
import { fieldsAmong, missingFields, nameKey } from "./names.js";
import { inSeries, withoutNumber } from "./series.js";

export interface Match {
  /** One file, or the numbered parts of one table. */
  readonly parts: readonly [Candidate, ...Candidate[]];
  readonly table: FileTable;
  readonly slice: string;
}

export interface Matching {
  readonly matches: Match[];
  /** Why a file could not be opened to see its columns. */
  readonly problems: ReadonlyMap<Candidate, string>;
}

export function collectsFiles(table: FileTable): boolean {
  return table.file.includes("*");
}

export function matchOf(parts: Match["parts"], table: FileTable): Match {
  return { parts, table, slice: collectsFiles(table) ? parts[0].slice.toLowerCase() : table.file };
}

/** Pairs files with tables by name. A table that no file is named for takes a file, or a series, that has its columns. */
export async function matchFiles(candidates: readonly Candidate[], tables: readonly FileTable[]): Promise<Matching> {
  const named = candidates.flatMap((candidate) => {
    const table = tableNamed(candidate.stem, tables);
    return table ? [matchOf([candidate], table)] : [];
  });
  const unfilled = tables.filter((table) => !named.some((match) => match.table === table));
  const others = candidates.filter((candidate) => !named.some(({ parts }) => parts[0] === candidate));
  const problems = new Map<Candidate, string>();
  const recognised: Match[] = [];
  for (const series of unfilled.length > 0 ? inSeries(others, (folder) => Boolean(tableNamed(folder, tables))) : []) {
    const fitting = new Map<Candidate, FileTable>();
    for (const candidate of series) {
      const fits = await tablesFitting(candidate, tables).catch((error) => {
        if (candidates.length === 1 || !(error instanceof LakeError)) throw error;
        problems.set(candidate, error.message);
        return [];
      });
      // Beside files with proper names, one that could be either of two is more likely a stray copy than the missing one.
      if (fits.length > 1 && named.length === 0) throw ambiguous(candidate, fits);
      if (fits.length === 1 && fits[0]) fitting.set(candidate, fits[0]);
    }
    recognised.push(...matchSeries(series, fitting).filter(({ table }) => unfilled.includes(table)));
  }
  return { matches: nearestOfEach([...named, ...recognised]), problems };
}

/** A part that fits no table still counts, so that a damaged one stops the import and does not shorten the table. */
function matchSeries(series: Match["parts"], fitting: ReadonlyMap<Candidate, FileTable>): Match[] {
  const [table, ...others] = new Set(fitting.values());
  if (!table) return [];
  if (others.length === 0 && !collectsFiles(table)) return [matchOf(series, table)];
  return [...fitting].map(([candidate, its]) => matchOf([candidate], its));
}

function ambiguous({ label }: Candidate, tables: readonly FileTable[]): LakeError {
  const names = tables.map(({ file }) => file);
  return new LakeError(
    `Cannot import ${label}: its columns fit ${names.join(" and ")}. ` +
      `Rename it, or import it alone with --table ${names.join(" or --table ")}.`,
  );
}

function tableNamed(stem: string, tables: readonly FileTable[]): FileTable | undefined {
  const isIt = (name: string): boolean =>
    new RegExp(`^${name.split("*").map(nameKey).join(".*")}$`, "u").test(nameKey(stem));
  const fitting = tables.filter(({ file, otherNames = [] }) => [file, ...otherNames].some(isIt));
  return fitting.find((each) => !collectsFiles(each)) ?? fitting[0];
}

async function tablesFitting(candidate: Candidate, tables: readonly FileTable[]): Promise<FileTable[]> {
  const { label, stem, within } = candidate;
  const named = tableNamed(withoutNumber(stem), tables) ?? tableNamed(withoutNumber(within), tables);
  const sheet = await aboutFile(label, () => candidate.open({ tables, named }));
  const headers = sheet.headers.filter((header) => header.trim() !== "");
  const complete = tables.filter((table) => missingFields(table, headers, "required").length === 0);
  // The end of the label has a sheet's name too.
  const inName = complete.filter((table) => nameKey(basename(label)).includes(nameKey(table.file)));
  if (inName.length > 0) return best(inName, (table) => table.file.length);
  if (named && complete.includes(named)) return [named];
  const explains = (table: FileTable): number => fieldsAmong(table, headers).length;
  // A few common column names prove nothing: most of the file's columns, or a good many, must be the table's.
  const convincing = complete.filter((table) => explains(table) > Math.min(headers.length / 2, 7));
  return best(convincing, explains);
}

function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const highest = Math.max(...items.map(score));
  return items.filter((item) => score(item) === highest);
}

/**
 * Of two files for one slice a workbook loses, being more likely a working copy, and then the one further from the top
 * folder. Between equals nothing is guessed.
 */
function nearestOfEach(matches: readonly Match[]): Match[] {
  const slices = new Map<string, Match[]>();
  for (const match of matches) {
    const key = `${match.table.name} ${match.slice}`;
    slices.set(key, [...(slices.get(key) ?? []), match]);
  }
  return [...slices.values()].flatMap((rivals) => {
    const plain = best(rivals, ({ parts }) => (parts[0].isInWorkbook ? 0 : 1));
    const nearest = best(plain, ({ parts }) => -parts[0].label.split("/").length);
    if (nearest.length === 1) return nearest;
    const labels = nearest.map(({ parts }) => parts[0].label).join(" and ");
    throw new LakeError(`${labels} would each fill ${nearest[0]?.table.name}. Import one of them, or its folder.`);
  });
}
