import { LAYERS } from "../../common/table-names.js";
import type { Entry } from "./dictionary.js";
import type { Signpost } from "./offers.js";

export interface Hit<T> {
  readonly table: T;
  /** The columns that match, when nothing else of the table does. */
  readonly columns: readonly string[];
}

/**
 * The tables that have every word, likeliest first: the guide's, then by name, description and columns. A twin never
 * comes before the table that more people want.
 */
export function searchTables<T extends Entry>(
  tables: readonly T[],
  guide: readonly Signpost[],
  text: string,
): Hit<T>[] {
  const words = wordsOf(text);
  // A name may be singular where the word is plural. In prose that would match too much: "standing time" for "standings".
  const isNamed = (name: string): boolean =>
    hasAll(
      name,
      words.map((word) => word.replace(/(?<=...)s$/, "")),
    );
  const has = (...texts: string[]): boolean => hasAll(texts.join(" "), words);
  const hits = tables.flatMap((table) => {
    const signs = guide.filter((sign) => sign.table === table.name).flatMap(({ topic, purpose }) => [topic, purpose]);
    const columns = Object.entries(table.columns);
    const named = columns.filter(([name]) => isNamed(name));
    const described = columns.filter(([name, { description }]) => has(name, description));
    const ways = [
      signs.length > 0 && has(table.name, ...signs),
      isNamed(table.name),
      has(table.name, table.description),
      named.length > 0,
      described.length > 0,
    ];
    const way = ways.indexOf(true);
    const shown = ways.slice(0, 3).includes(true) ? [] : named.length > 0 ? named : described;
    const layer = LAYERS.findIndex((each) => table.name.startsWith(`${each}.`));
    return way < 0 ? [] : [{ table, columns: shown.map(([name]) => name), way, layer }];
  });
  const bestWay = ({ table, way }: (typeof hits)[number]): number =>
    Math.min(way, ...hits.filter((hit) => hit.table.twinOf === table.name).map((twin) => twin.way));
  return hits
    .sort((a, b) => a.layer - b.layer || bestWay(a) - bestWay(b))
    .map(({ table, columns }) => ({ table, columns }));
}

function hasAll(text: string, words: readonly string[]): boolean {
  const found = wordsOf(text);
  return words.length > 0 && words.every((word) => found.some((each) => each.startsWith(word)));
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}
