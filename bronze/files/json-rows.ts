import { LakeError } from "../../common/errors.js";
import { literal } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { nameKey } from "./names.js";

const SAMPLE_ROWS = 100;
const MOST_LEVELS = 20;
const MOST_NAMED = 20;

/** The items of a JSON file at one depth. */
export interface JsonRows {
  /** A query for each item as `json`. Its column `around` lists the items that it lies in, outermost first. */
  readonly query: string;
  /** For each of those, the keys that lead from it to the next list. */
  readonly paths: readonly Path[];
  /** Exact only up to `SAMPLE_ROWS`. */
  readonly count: number;
  /** It is the whole file, and no item of a list. */
  readonly isLoneObject: boolean;
  readonly keys: readonly string[];
  /** Whether any value is a list or an object. */
  readonly isNested: boolean;
  /** The lists inside the items that could be rows, the nearest only and all of them. */
  readonly nearestLists: readonly Path[];
  readonly lists: readonly Path[];
}

type Path = readonly string[];

/** What `json_structure` gives: a type's name, a list of one shape, or an object of shapes. */
type Shape = string | Shape[] | { [key: string]: Shape };

export function pointerTo(...keys: Path): string {
  return keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

export function nameOf(path: Path = []): string {
  return path.at(-1) ?? "";
}

export async function surveyRows(
  db: Database,
  query: string,
  paths: readonly Path[] = [],
  isList = true,
): Promise<JsonRows> {
  const { count, structure } = await db.row<{ count: number; structure: string | null }>(`select count(*) as count,
    json_structure(to_json(list(json) filter (starts_with(json, '{')))) ->> 0 as structure from (${query} limit ${SAMPLE_ROWS})`);
  const members: Record<string, Shape> = structure?.startsWith("{") ? JSON.parse(structure) : {};
  const found = listsIn(members);
  // A list of mixed values may be one of objects with a stray among them.
  const lists = found.filter(({ isMixed }) => !isMixed || found.every((each) => each.isMixed)).map(({ path }) => path);
  const least = lists.reduce((depth, path) => Math.min(depth, path.length), Infinity);
  return {
    query,
    paths,
    count,
    isLoneObject: count === 1 && !isList,
    keys: Object.keys(members),
    isNested: Object.values(members).some((each) => typeof each === "object"),
    nearestLists: lists.filter((path) => path.length === least),
    lists,
  };
}

function listsIn(shape: Shape, path: Path = []): { path: Path; isMixed: boolean }[] {
  if (typeof shape === "string") return [];
  if (!Array.isArray(shape)) return Object.entries(shape).flatMap(([key, each]) => listsIn(each, [...path, key]));
  const isMixed = shape[0] === "JSON";
  return isMixed || typeof shape[0] === "object" ? [{ path, isMixed }] : [];
}

function itemsOf(db: Database, { query, paths, lists, isLoneObject }: JsonRows, path: Path): Promise<JsonRows> {
  // Every item carries a copy of what is around it, so that leaves out the lists.
  const withoutLists = literal(JSON.stringify(Object.fromEntries(lists.map(([key]) => [key, null]))));
  const items = `select unnest(json_extract(json -> ${literal(pointerTo(...path))}, '$[*]')) as json,
    list_append(around, ${isLoneObject ? "null" : `json_merge_patch(json, ${withoutLists})`}) as around from (${query})`;
  return surveyRows(db, items, [...paths, path]);
}

/** Goes down through whatever only wraps one list, until `areRows` holds or there is more than one item. */
export async function unwrap(
  db: Database,
  rows: JsonRows,
  areRows: (rows: JsonRows) => boolean = () => false,
): Promise<JsonRows> {
  const [list, ...rivals] = rows.nearestLists;
  const isWrapper = rows.count === 1 || (rows.keys.length === 1 && rows.paths.length === 0);
  if (!list || rivals.length > 0 || !isWrapper || areRows(rows) || rows.paths.length >= MOST_LEVELS) return rows;
  const inner = await unwrap(db, await itemsOf(db, rows, list), areRows);
  const isDeeperTable = inner.count > 1 || rows.paths.length === 0 || areRows(inner);
  return isDeeperTable && inner.keys.length > 0 ? inner : rows;
}

/** The items of the nearest list of this name, at any depth. */
export async function findList(db: Database, top: JsonRows, wanted: string): Promise<JsonRows | undefined> {
  const levels = [top];
  for (const rows of levels) {
    const named = rows.lists.filter((path) => [nameOf(path), path.join()].map(nameKey).includes(nameKey(wanted)));
    if (named.length > 1) throw severalLists(named);
    if (named[0]) return itemsOf(db, rows, named[0]);
    for (const path of rows.lists.slice(0, MOST_LEVELS - levels.length)) levels.push(await itemsOf(db, rows, path));
  }
  return undefined;
}

export function severalLists(lists: readonly Path[]): LakeError {
  const names = lists.slice(0, MOST_NAMED).map((path) => JSON.stringify(path.join(".")));
  return new LakeError(
    `it holds ${lists.length} lists. Choose with --table: ${names.join(", ")}${lists.length > MOST_NAMED ? ", …" : "."}`,
  );
}
