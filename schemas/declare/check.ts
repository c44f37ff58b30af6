import { nameList, quoteName } from "../../common/sql-text.js";

/**
 * An audit of freshly built rows. `sql` returns the offending rows, so none is a pass. It reads the new rows as
 * `built`, and the table's inputs under their own names, limited to what was rebuilt.
 */
export interface Check {
  /** What should be true, as a short sentence. */
  readonly name: string;
  readonly sql: string;
  /**
   * A failed `block` check (the default) publishes nothing. Each row of a failed `warn` check stands in
   * `silver.failed_checks` until it is mended, under the sentence in its `doubt` column if it has one.
   */
  readonly severity?: "block" | "warn";
}

export const check = {
  /** No row makes `condition` false. A null passes: mark the column `required` to rule that out. */
  holds(name: string, condition: string): Check {
    return { name, sql: `select * from built where not (${condition})` };
  },

  /** Within each group the ranks that are not null run 1, 2, 3 with no gap, and never contradict `orderedBy`. */
  denseRanks(rank: string, within: readonly string[], orderedBy: string): Check {
    return {
      name: `${rank} runs from 1 without gaps, in order of ${orderedBy}`,
      sql: `select * from built where ${quoteName(rank)} is not null
        qualify ${quoteName(rank)} <> dense_rank() over (partition by ${nameList(within)} order by ${orderedBy})`,
    };
  },

  /** Two queries of one number each agree: the way to state that no row was lost or doubled. */
  sameTotal(name: string, actual: string, expected: string): Check {
    return {
      name,
      sql: `select * from (select coalesce((${actual}), 0) as actual, coalesce((${expected}), 0) as expected)
        where actual <> expected`,
    };
  },

  /** Every value of `columns` without a null is found under the same names in `table`, which must be an input. */
  references(columns: readonly string[], table: string): Check {
    const known = columns.map((name) => `${quoteName(name)} is not null`).join(" and ");
    return {
      name: `${columns.join(", ")} is found in ${table}`,
      sql: `select * from built anti join ${table} using (${nameList(columns)}) where ${known}`,
    };
  },

  warnOnly(blocking: Check): Check {
    return { ...blocking, severity: "warn" };
  },
};
