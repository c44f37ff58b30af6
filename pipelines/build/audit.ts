import { BadDataError } from "../../common/errors.js";
import { nameList, quoteName } from "../../common/sql-text.js";
import { counted } from "../../common/wording.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { Check } from "../../schemas/declare/check.js";
import type { Screen, TableShape } from "../../schemas/declare/table.js";

export type CheckResult = {
  readonly table_name: string;
  readonly check_name: string;
  readonly severity: "block" | "warn";
  readonly passed: boolean;
  readonly failing_rows: number;
  readonly detail: string | null;
};

/** Where the source rows of a screened table went. */
export interface Accounting {
  readonly rowsIn: number;
  readonly kept: number;
  readonly duplicates: number;
  readonly quarantined: number;
}

const LONGEST_DETAIL = 1000;
const LONGEST_EXAMPLE = 160;

/** The checks that a declaration implies, then its own. */
export function checksOf(table: TableShape & { readonly checks?: readonly Check[] }): Check[] {
  const key = nameList(table.key);
  const required = Object.keys(table.columns).filter(
    (name) => table.columns[name]?.required || table.key.includes(name),
  );
  const unique = {
    name: `one row per ${table.key.join(", ")}`,
    sql: `select ${key}, count(*) as copies from built group by ${key} having count(*) > 1`,
  };
  const filled = {
    name: `no null in ${required.join(", ")}`,
    sql: `select ${nameList(required)} from built where ${required.map((name) => `${quoteName(name)} is null`).join(" or ")}`,
  };
  return [...(key ? [unique] : []), ...(required.length > 0 ? [filled] : []), ...(table.checks ?? [])];
}

/** Runs every check on the view `built`. */
export async function audit(db: Database, table: TableShape): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const { name, sql, severity = "block" } of checksOf(table)) {
    const { count } = await db.row<{ count: number }>(`select count(*) as count from (\n${sql}\n)`);
    const [example] = count > 0 ? await db.rows(`from (\n${sql}\n) limit 1`) : [];
    const detail = example ? JSON.stringify(example).slice(0, LONGEST_DETAIL) : null;
    results.push({
      table_name: table.name,
      check_name: name,
      severity,
      passed: count === 0,
      failing_rows: count,
      detail,
    });
  }
  return results;
}

/** Counts from the views `screened` and the source, apart from the query that chose the kept rows. */
export async function account(db: Database, table: TableShape, { source }: Screen, kept: number): Promise<Accounting> {
  // Without a key, a second count of distinct rows would only repeat the table's own costliest step.
  const distinct =
    table.key.length > 0
      ? `count(distinct row(${nameList(table.key)})) filter (reject_reason is null)`
      : `least(${kept}, count(*) - count(reject_reason))`;
  const counts = await db.row<Omit<Accounting, "kept">>(
    `select (select count(*) from ${source}) as "rowsIn", count(reject_reason) as quarantined,
      count(*) - count(reject_reason) - ${distinct} as duplicates
    from screened`,
  );
  return { ...counts, kept };
}

export function balanceCheck(table: string, { rowsIn, kept, duplicates, quarantined }: Accounting): CheckResult {
  const unexplained = Math.abs(rowsIn - kept - duplicates - quarantined);
  return {
    table_name: table,
    check_name: "rows in = kept + duplicates + quarantined",
    severity: "block",
    passed: unexplained === 0,
    failing_rows: unexplained,
    detail: JSON.stringify({ rows_in: rowsIn, kept, duplicates, quarantined }),
  };
}

export function describeFailure({ table_name, check_name, failing_rows, detail }: CheckResult): string {
  const example = detail && detail.length > LONGEST_EXAMPLE ? `${detail.slice(0, LONGEST_EXAMPLE)}…` : detail;
  return `${table_name} failed the check "${check_name}" on ${counted(failing_rows, "row")}, such as ${example}`;
}

export function refuseFailures(results: readonly CheckResult[]): void {
  const failed = results.find(({ passed, severity }) => !passed && severity === "block");
  if (failed) {
    throw new BadDataError(`${describeFailure(failed)}. Those rows were not published; correct the data or the table.`);
  }
}
