import { allOf } from "../../../common/promises.js";
import { nameList, quoteName } from "../../../common/sql-text.js";
import { selectFiles } from "../../delta/table-state.js";
import type { Database } from "../../duckdb/database.js";
import { typeIn, type Version, type Versions } from "./table-versions.js";

export type Side = "before" | "after";
export type Change = "added" | "removed" | "changed";

/** One column, as SQL over `Pairs.sql`. */
export interface Cell {
  readonly name: string;
  /** Absent where that release has no such column. */
  readonly before?: string;
  readonly after?: string;
  readonly isRetyped: boolean;
  readonly differs: string;
  /** Sorts the rows of both releases together. */
  readonly order: string;
}

/** The rows that differ between two versions of a table, each beside its counterpart if it has one. */
export interface Pairs {
  /** Has the cells, `change`, and `copies`, which is how many equal rows were added or removed. */
  readonly sql: string;
  /** Empty when rows had to be matched whole. */
  readonly key: readonly Cell[];
  readonly values: readonly Cell[];
}

/** A column's values in the two releases, and the forms in which they are compared. */
interface Compared {
  readonly cell: Cell;
  readonly before: string;
  readonly after: string;
  readonly comparableBefore: string;
  readonly comparableAfter: string;
}

/** Checks and fetches the files that differ. `declaredKey` is today's, so it is used only if it fits both releases. */
export async function pairRows(db: Database, versions: Versions, declaredKey: readonly string[]): Promise<Pairs> {
  const { table, before, after } = versions;
  await allOf([before, after].map(({ snapshot, files }) => snapshot.check(table, files)));
  const keyNames = (await isKey(db, versions, declaredKey)) ? declaredKey : [];
  const names = new Set([...keyNames, ...Object.keys(after.columns), ...Object.keys(before.columns)]);
  const columns = [...names].map((name, at) => compare(versions, name, at));
  const [key, values] = [columns.slice(0, keyNames.length), columns.slice(keyNames.length)];

  const rowsOf = (side: Side): string => {
    const list = columns.map((column, at) => `${column[side]} as ${side}_${at}`).join(", ");
    const copies = `${key.length > 0 ? "1" : "count(*)"} as copies_${side}`;
    return `select ${list}, ${copies} from (${selectRows(table, versions[side])}) ${key.length > 0 ? "" : "group by all"}`;
  };
  const matches = (key.length > 0 ? key : values).map(
    ({ comparableBefore, comparableAfter }) => `${comparableBefore} is not distinct from ${comparableAfter}`,
  );
  const differences = key.length > 0 ? values.map(({ cell }) => cell.differs) : [];
  const sql = `select *, coalesce(copies_after, 0) - coalesce(copies_before, 0) as gained,
      case sign(gained) when 1 then 'added' when -1 then 'removed' else 'changed' end as change,
      greatest(abs(gained), 1) as copies
    from (${rowsOf("before")}) full join (${rowsOf("after")}) on ${matches.join(" and ")}
    where ${["gained <> 0", ...differences].join(" or ")}`;
  return { sql, key: key.map(({ cell }) => cell), values: values.map(({ cell }) => cell) };
}

/** A column that a release lacks is null there. Columns go by number, since DuckDB would confuse `speed` and `Speed`. */
function compare({ before, after }: Versions, name: string, at: number): Compared {
  const [was, is] = [typeIn(before.columns, name), typeIn(after.columns, name)];
  const [old, now] = [`before_${at}`, `after_${at}`];
  const isRetyped = was !== undefined && is !== undefined && was !== is;
  // 3 is the same value as 3.0, but 3.4 is not the 3 that it would be cast to.
  const recast = `try_cast(${old} as ${is})`;
  const lost = `case when try_cast(${recast} as ${was}) is distinct from ${old} then ${old} end`;
  const [comparableBefore, comparableAfter] = isRetyped
    ? [`row(${recast}, ${lost})`, `row(${now}, null::${was})`]
    : [old, now];
  return {
    cell: {
      name,
      before: was && old,
      after: is && now,
      isRetyped,
      differs: `${comparableBefore} is distinct from ${comparableAfter}`,
      order: `coalesce(${now}, ${isRetyped ? recast : old})${isRetyped ? `, ${old}` : ""}`,
    },
    before: was ? quoteName(name) : `null::${is}`,
    after: is ? quoteName(name) : `null::${was}`,
    comparableBefore,
    comparableAfter,
  };
}

function selectRows(table: string, { snapshot, columns, files }: Version): string {
  return Object.keys(columns).length > 0
    ? selectFiles(snapshot.layout.table(table), columns, files)
    : "select 1 where false";
}

async function isKey(db: Database, { table, before, after }: Versions, key: readonly string[]): Promise<boolean> {
  const present = [before, after].filter(({ columns }) => Object.keys(columns).length > 0);
  if (key.length === 0 || present.some(({ columns }) => key.some((name) => !typeIn(columns, name)))) return false;
  const repeats = present.map(
    (version) => `select 1 from (${selectRows(table, version)}) group by ${nameList(key)} having count(*) > 1`,
  );
  return (await db.rows(`${repeats.join(" union all ")} limit 1`)).length === 0;
}
