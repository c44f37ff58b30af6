import type { LakeReader } from "../../../lake/read/reader.js";
import { readDatasets, type ScopedQuery } from "../../dataset.js";
import type { Cell, Page } from "../../page-data.js";
import { anyRef } from "./shelf.js";

/** The pages of one subject. Each query's first column is `refColumn`. */
export interface Pages {
  readonly refColumn: string;
  readonly queries: Readonly<Record<string, ScopedQuery>>;
  /** Refs with the same prefix of this length stay in one volume. */
  readonly prefixLength?: number;
}

/** Rows by the name of their query. */
type Chapter = Map<string, (readonly Cell[])[]>;

/** About 200 kB. One chapter can be longer: Ferrari's is the longest. */
const VOLUME_ROWS = 2000;

/** Runs each query once, and shares its rows out among the volumes, which it gives by where they begin. */
export async function readVolumes(
  reader: LakeReader,
  { refColumn, queries, prefixLength }: Pages,
): Promise<Map<string, Page>> {
  const scoped = Object.entries(queries).map(([name, query]) => [name, query(anyRef(refColumn))]);
  const datasets = Object.entries(await readDatasets(reader, Object.fromEntries(scoped)));
  const chapters = new Map<string, Chapter>();
  for (const [name, { rows }] of datasets) {
    for (const row of rows) {
      const key = String(row[0]).slice(0, prefixLength);
      if (!chapters.has(key)) chapters.set(key, new Map(datasets.map(([each]) => [each, []])));
      chapters.get(key)?.get(name)?.push(row);
    }
  }
  const pageOf = (held: readonly Chapter[]): Page => ({
    datasets: Object.fromEntries(
      datasets.map(([name, dataset]) => [name, { ...dataset, rows: held.flatMap((each) => each.get(name) ?? []) }]),
    ),
  });
  return new Map(packed(chapters).map(({ first, held }) => [first, pageOf(held)]));
}

function packed(chapters: ReadonlyMap<string, Chapter>): { first: string; held: Chapter[] }[] {
  const volumes: { first: string; held: Chapter[]; rows: number }[] = [];
  for (const [key, chapter] of [...chapters].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const rows = [...chapter.values()].flat().length;
    const last = volumes.at(-1);
    if (last && last.rows + rows <= VOLUME_ROWS) {
      last.held.push(chapter);
      last.rows += rows;
    } else volumes.push({ first: key, held: [chapter], rows });
  }
  return volumes;
}
