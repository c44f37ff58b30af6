import { nameList, quoteName } from "../../common/sql-text.js";
import type { Value } from "../../common/values.js";
import type { Database } from "../duckdb/database.js";

export type ColumnProfile = {
  readonly column: string;
  readonly type: string;
  readonly nulls: number;
  readonly distinct: number;
  readonly min: Value;
  readonly p25: number | null;
  readonly median: number | null;
  readonly p75: number | null;
  readonly max: Value;
  readonly mean: number | null;
};

export interface Profile {
  readonly rows: number;
  /** Rows that repeat an earlier one in every column that was not ignored. */
  readonly duplicate_rows: number;
  readonly columns: readonly ColumnProfile[];
}

const NUMERIC = /^(INTEGER|BIGINT|DOUBLE)$/;

/** Every figure is exact. A column at a time keeps the memory to that of one column, however wide the table. */
export async function profile(db: Database, table: string, ignoredInDuplicates: readonly string[]): Promise<Profile> {
  const types = await db.describe(`from ${table}`);
  const columns: ColumnProfile[] = [];
  for (const [column, type] of types) {
    const name = quoteName(column);
    const finite = `filter (isfinite(${name}))`;
    const spread = NUMERIC.test(type)
      ? `quantile_cont(${name}, [0.25, 0.5, 0.75]) ${finite} as quartiles, avg(${name}) ${finite} as mean`
      : "null as quartiles, null as mean";
    const range = type.endsWith("[]") ? "null as min, null as max" : `min(${name}) as min, max(${name}) as max`;
    const { quartiles, nulls, distinct, min, max, mean } = await db.row<ColumnProfile & { quartiles: number[] | null }>(
      `select count(*) - count(${name}) as nulls, count(distinct ${name}) as "distinct", ${range}, ${spread} from ${table}`,
    );
    const [p25 = null, median = null, p75 = null] = quartiles ?? [];
    columns.push({ column, type, nulls, distinct, min, p25, median, p75, max, mean });
  }
  const compared = nameList([...types.keys()].filter((name) => !ignoredInDuplicates.includes(name)));
  // Only rows whose hash repeats are compared in full, so the whole table is never held in memory.
  const counts = await db.row<Omit<Profile, "columns">>(`with
    suspects as (select ${compared} from ${table}
      where hash(${compared}) in (select hash(${compared}) from ${table} group by all having count(*) > 1)),
    alike as (select count(*) - 1 as "#repeats" from suspects group by ${compared})
    select (select count(*) from ${table}) as rows, coalesce(sum("#repeats"), 0) as duplicate_rows from alike`);
  return { ...counts, columns };
}
