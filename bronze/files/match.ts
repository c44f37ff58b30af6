import { LakeError } from "../../common/errors.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { aboutFile } from "./about-file.js";
import type { Candidate } from "./catalogue.js";
import { fieldsAmong, missingFields, nameKey } from "./names.js";

export interface Match {
  readonly candidate: Candidate;
  readonly table: FileTable;
  readonly slice: string;
}

export function collectsFiles(table: FileTable): boolean {
  return table.file.includes("*");
}

export function matchOf(candidate: Candidate, table: FileTable): Match {
  return { candidate, table, slice: collectsFiles(table) ? candidate.stem.toLowerCase() : table.file };
}

/** Pairs files with tables by name. A table that no file is named for takes a file that has its columns. */
export async function matchFiles(candidates: readonly Candidate[], tables: readonly FileTable[]): Promise<Match[]> {
  const named = candidates.flatMap((candidate) => {
    const fitting = tables.filter((table) => isNamedFor(table, candidate.stem));
    const table = fitting.find((each) => !collectsFiles(each)) ?? fitting[0];
    return table ? [matchOf(candidate, table)] : [];
  });
  const unfilled = tables.filter((table) => !named.some((match) => match.table === table));
  const recognised: Match[] = [];
  for (const candidate of unfilled.length > 0 ? candidates : []) {
    if (named.some((match) => match.candidate === candidate)) continue;
    const fitting = await tablesFitting(candidate, tables, candidates.length === 1);
    const [table, ...others] = fitting;
    // Beside files with proper names, one that could be either of two is more likely a stray copy than the missing one.
    if (!table || (others.length > 0 && named.length > 0)) continue;
    if (others.length > 0) {
      const names = fitting.map(({ file }) => file);
      throw new LakeError(
        `Cannot import ${candidate.label}: its columns fit ${names.join(" and ")}. ` +
          `Rename it, or import it alone with --table ${names.join(" or --table ")}.`,
      );
    }
    if (unfilled.includes(table)) recognised.push(matchOf(candidate, table));
  }
  return nearestOfEach([...named, ...recognised]);
}

function isNamedFor(table: FileTable, stem: string): boolean {
  return new RegExp(`^${table.file.split("*").map(nameKey).join(".*")}$`, "u").test(nameKey(stem));
}

async function tablesFitting(
  candidate: Candidate,
  tables: readonly FileTable[],
  isAlone: boolean,
): Promise<FileTable[]> {
  const sheet = await aboutFile(candidate.label, () => candidate.open(tables)).catch((error) => {
    if (isAlone || !(error instanceof LakeError)) throw error;
    return undefined;
  });
  const headers = sheet?.headers.filter((header) => header.trim() !== "") ?? [];
  const complete = tables.filter((table) => missingFields(table, headers, "required").length === 0);
  const inName = complete.filter((table) => nameKey(candidate.stem).includes(nameKey(table.file)));
  if (inName.length > 0) return best(inName, (table) => table.file.length);
  const explains = (table: FileTable): number => fieldsAmong(table, headers).length;
  // A few common column names prove nothing: most of the file's columns, or a good many, must be the table's.
  const convincing = complete.filter((table) => explains(table) > Math.min(headers.length / 2, 7));
  return best(convincing, explains);
}

function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const highest = Math.max(...items.map(score));
  return items.filter((item) => score(item) === highest);
}

/** Of two files for one slice, the one nearer the top folder wins. Between equals nothing is guessed. */
function nearestOfEach(matches: readonly Match[]): Match[] {
  const slices = new Map<string, Match[]>();
  for (const match of matches) {
    const key = `${match.table.name} ${match.slice}`;
    slices.set(key, [...(slices.get(key) ?? []), match]);
  }
  return [...slices.values()].flatMap((rivals) => {
    const nearest = best(rivals, ({ candidate }) => -candidate.label.split("/").length);
    if (nearest.length === 1) return nearest;
    const labels = nearest.map(({ candidate }) => candidate.label).join(" and ");
    throw new LakeError(`${labels} would each fill ${nearest[0]?.table.name}. Import one of them, or its folder.`);
  });
}
