import { escapeGlob, literalList } from "../../common/sql-text.js";
import type { Columns, ColumnType } from "../../schemas/declare/column.js";
import type { Database } from "../duckdb/database.js";

/** As Delta's own writers do by default, so that the logs of wide tables stay small. */
const INDEXED_COLUMNS = 32;
/** Longer text is not cut to fit, as a bound that is cut is no longer exact. */
const LONGEST_TEXT = 32;

type Bound = number | string;

/** One column of one row group. */
type Chunk = [column: string, rows: number, nulls: number | null, min: string | null, max: string | null];

const integer = (text: string): Bound | undefined => (Number.isSafeInteger(Number(text)) ? Number(text) : undefined);

/** A footer's bound as Delta writes it, unless JSON or Delta's milliseconds would change its value. */
const EXACTLY: Partial<Record<ColumnType, (text: string) => Bound | undefined>> = {
  INTEGER: integer,
  BIGINT: integer,
  // JSON has no negative zero, which some engines order before zero.
  DOUBLE: (text) => (Number.isFinite(Number(text)) && !Object.is(Number(text), -0) ? Number(text) : undefined),
  VARCHAR: (text) => (text.length <= LONGEST_TEXT && !/[\\\p{Cc}]/u.test(text) ? text : undefined),
  // Engines disagree on the calendar before 1583.
  DATE: (text) => (/^\d{4}-\d\d-\d\d$/.test(text) && text > "1583" ? text : undefined),
  TIMESTAMPTZ(text) {
    const [, day, time, millis = ""] = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(?:\.(\d{1,3}))?\+00$/.exec(text) ?? [];
    return day && day > "1583" ? `${day}T${time}.${millis.padEnd(3, "0")}Z` : undefined;
  },
};

/** The statistics in the footers of Parquet files, by path. A column that holds a NaN has no bounds there. */
export async function readFooters(db: Database, paths: readonly string[]): Promise<Map<string, Chunk[]>> {
  if (paths.length === 0) return new Map();
  const files = await db.rows<{ file_name: string; chunks: string }>(
    `select file_name, to_json(list(json_array(path_in_schema, row_group_num_rows, stats_null_count,
      if(min_is_exact, stats_min_value, null), if(max_is_exact, stats_max_value, null)))) as chunks
    from parquet_metadata(${literalList(paths.map(escapeGlob))}) group by file_name`,
  );
  return new Map(files.map(({ file_name, chunks }) => [file_name, JSON.parse(chunks)]));
}

/** The `stats` of an add action, by which other engines skip files. */
export function toStats(columns: Columns, numRecords: number, footer: readonly Chunk[] = []): string {
  const [minValues, maxValues, nullCount] = [
    new Map<string, Bound>(),
    new Map<string, Bound>(),
    new Map<string, Bound>(),
  ];
  for (const [name, { type }] of Object.entries(columns).slice(0, INDEXED_COLUMNS)) {
    const chunks = footer.filter(([column]) => column === name);
    if (chunks.length === 0 || chunks.some(([, , nulls]) => nulls === null)) continue;
    nullCount.set(
      name,
      chunks.reduce((sum, [, , nulls]) => sum + (nulls ?? 0), 0),
    );
    const bounds = chunks
      .filter(([, rows, nulls]) => nulls !== rows)
      .flatMap(([, , , ...range]) => range.map((text) => (text === null ? undefined : EXACTLY[type]?.(text))));
    if (!bounds.every((bound) => bound !== undefined)) continue;
    const [min, max] = [bounds.sort(ascending)[0], bounds.at(-1)];
    if (min === undefined || max === undefined) continue;
    minValues.set(name, min);
    maxValues.set(name, max);
  }
  return JSON.stringify({ numRecords, minValues, maxValues, nullCount }, (_, value) =>
    value instanceof Map ? Object.fromEntries(value) : value,
  );
}

/** Text is ordered by its UTF-8 bytes, which JavaScript's own comparison does not do. */
function ascending(a: Bound, b: Bound): number {
  return typeof a === "number" ? a - Number(b) : Buffer.compare(Buffer.from(a), Buffer.from(String(b)));
}
