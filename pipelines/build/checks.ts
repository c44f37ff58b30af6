import { BadDataError } from "../../common/errors.js";
import { nameList, quoteName } from "../../common/sql-text.js";
import type { Row } from "../../common/values.js";
import { counted, grouped } from "../../common/wording.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { Check } from "../../schemas/declare/check.js";
import { isSqlTable, type TableShape } from "../../schemas/declare/table.js";
import { LONGEST_VALUE_SHOWN, MOST_VALUES_SHOWN } from "./findings.js";

export type CheckResult = {
  readonly table_name: string;
  readonly check_name: string;
  readonly severity: "block" | "warn";
  readonly passed: boolean;
  readonly failing_rows: number;
  readonly detail: string | null;
  /** The first few failing rows. */
  readonly examples?: readonly Row[];
};

const LONGEST_DETAIL = 1000;
const MOST_EXAMPLES = 3;

/** The checks that a declaration implies, then its own. */
export function checksOf(table: TableShape): Check[] {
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
  return [
    ...(key ? [unique] : []),
    ...(required.length > 0 ? [filled] : []),
    ...(isSqlTable(table) ? table.checks : []),
  ];
}

/** A check's SQL, with the query that gives the rows it knows as `built`. */
export function withBuilt(built: string, sql: string): string {
  return `with built as not materialized (${built}) from (\n${sql}\n)`;
}

/** Runs checks on the rows of `built`, all in one query. Only one that fails is run again, for its examples. */
export async function runChecks(
  db: Database,
  table: string,
  built: string,
  checks: readonly Check[],
): Promise<CheckResult[]> {
  if (checks.length === 0) return [];
  const counts = checks.map(({ sql }, at) => `select ${at} as "at", count(*) as count from (\n${sql}\n)`);
  const failing = await db.rows<{ at: number; count: number }>(withBuilt(built, counts.join(" union all ")));
  const results: CheckResult[] = [];
  for (const [at, check] of checks.entries()) {
    const count = failing.find((each) => each.at === at)?.count ?? 0;
    results.push(await resultOf(db, table, { ...check, sql: withBuilt(built, check.sql) }, count));
  }
  return results;
}

export async function resultOf(db: Database, table: string, check: Check, count: number): Promise<CheckResult> {
  const rows = count > 0 ? await db.rows(`from (\n${check.sql}\n) limit ${MOST_EXAMPLES}`) : [];
  return {
    table_name: table,
    check_name: check.name,
    severity: check.severity ?? "block",
    passed: count === 0,
    failing_rows: count,
    detail: rows[0] ? JSON.stringify(rows[0]).slice(0, LONGEST_DETAIL) : null,
    examples: rows,
  };
}

export function describeFailure({ table_name, check_name, failing_rows, detail, examples }: CheckResult): string {
  const { doubt, ...values } = examples?.[0] ?? {};
  const shown = Object.entries(values).slice(0, MOST_VALUES_SHOWN);
  const words = shown.map(
    ([name, value]) =>
      `${name} ${(typeof value === "string" ? value : JSON.stringify(value)).slice(0, LONGEST_VALUE_SHOWN)}`,
  );
  const example = typeof doubt === "string" ? `: ${doubt.replace(/\.$/, "")}` : ` ${words.join(", ") || detail}`;
  return `${table_name} failed the check "${check_name}" on ${counted(failing_rows, "row")}, such as${example}`;
}

/** What a person is told of a warning: its first doubts in the check's own sentences, where it has them. */
export function describeWarning(result: CheckResult): string {
  const doubts = (result.examples ?? []).flatMap(({ doubt }) => (typeof doubt === "string" ? [doubt] : []));
  if (doubts.length === 0) return describeFailure(result);
  const more = result.failing_rows - doubts.length;
  return [...doubts, ...(more > 0 ? [`And ${grouped(more)} more of the kind.`] : [])].join(" ");
}

export class FailedCheckError extends BadDataError {
  readonly check: string;

  constructor(failed: CheckResult) {
    super(`${describeFailure(failed)}. Those rows were not published; correct the data or the table.`);
    this.check = failed.check_name;
  }
}
