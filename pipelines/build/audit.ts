import { literal, readParquet } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { writeParquet } from "../../lake/store/staging.js";
import type { Check } from "../../schemas/declare/check.js";
import { failedChecksTable } from "../../schemas/declare/findings.js";
import { EVERY_CELL_READ } from "../../schemas/declare/lost-cells.js";
import { isSqlTable, type Screen, type Table, type TableShape } from "../../schemas/declare/table.js";
import { type Balance, checkBalance, countBalance } from "./balance.js";
import { type CheckResult, checksOf, FailedCheckError, resultOf, runChecks, withBuilt } from "./checks.js";
import type { BuildContext } from "./context.js";
import { type Findings, NOTHING_QUARANTINED, selectDoubts, selectRejects } from "./findings.js";
import type { Rows } from "./make-rows.js";
import { inScope, type Scope } from "./scope.js";

/** A row or a doubt lies outside the scope, or does not say where it lies. Only a whole build can then be trusted. */
export class OutOfScopeError extends Error {}

/** A failed blocking check throws. Rejected rows and the rows of failed warnings are staged. */
export async function auditRows(
  db: Database,
  context: BuildContext,
  table: TableShape,
  rows: Rows,
  scope: Scope,
): Promise<{ balance?: Balance; findings: Findings }> {
  if (scope !== "all" && (await hasRow(db, `${rows.select} where not ${inScope(scope)}`))) throw new OutOfScopeError();
  const sqlTable = isSqlTable(table) ? table : undefined;
  const screened = sqlTable?.screen && (await auditScreen(db, context, sqlTable, sqlTable.screen, rows.count));
  // The balance has looked at every source row, so a large source is read again only when a cell was lost.
  const isSettled = ({ name }: Check): boolean => name === EVERY_CELL_READ && screened?.balance.withLostCells === 0;
  const checks = checksOf(table).map((check) => (isSettled(check) ? { ...check, sql: "select 1 where false" } : check));
  const results = await runChecks(db, table.name, rows.select, checks);
  const warned = results.filter(({ passed, severity }) => !passed && severity === "warn");
  if (scope !== "all" && (await hasUnplacedDoubt(db, context, table, warned, scope.column)))
    throw new OutOfScopeError();

  results.push(...(screened?.results ?? []));
  context.checks.push(...results);
  const blocked = results.find(({ passed, severity }) => !passed && severity === "block");
  if (blocked) throw new FailedCheckError(blocked);
  const doubted = checks.filter(({ name }) => warned.some(({ check_name }) => check_name === name));
  const doubts =
    sqlTable && doubted.length > 0
      ? [await stage(db, context, withBuilt(rows.select, selectDoubts(sqlTable, doubted)))]
      : [];
  return { balance: screened?.balance, findings: { scope, rejected: screened?.rejected ?? [], doubts } };
}

async function auditScreen(
  db: Database,
  context: BuildContext,
  table: Table,
  screen: Screen,
  kept: number,
): Promise<{ balance: Balance; results: CheckResult[]; rejected: string[] }> {
  const balance = await countBalance(db, table, screen, kept);
  const rejected = balance.quarantined > 0 ? [await stage(db, context, selectRejects(table, screen))] : [];
  const sql = `select doubt, failing_row from ${readParquet(rejected)}`;
  const warning = await resultOf(
    db,
    table.name,
    { name: NOTHING_QUARANTINED, sql, severity: "warn" },
    balance.quarantined,
  );
  return { balance, results: [checkBalance(table.name, balance), warning], rejected };
}

/** A new doubt, or one that stands, without a value in the column that the table is rebuilt by. */
async function hasUnplacedDoubt(
  db: Database,
  { draft }: BuildContext,
  table: TableShape,
  warned: readonly CheckResult[],
  column: string,
): Promise<boolean> {
  if (warned.some(({ examples }) => examples?.some((row) => (row[column] ?? null) === null))) return true;
  if (!checksOf(table).some(({ severity }) => severity === "warn") || draft.rowCount(failedChecksTable.name) === 0)
    return false;
  return hasRow(
    db,
    `from (${await draft.select(failedChecksTable.name)})
    where table_name = ${literal(table.name)} and rebuild_key is null and check_name <> ${literal(NOTHING_QUARANTINED)}`,
  );
}

async function hasRow(db: Database, sql: string): Promise<boolean> {
  return (await db.rows(`select 1 ${sql} limit 1`)).length > 0;
}

async function stage(db: Database, { draft }: BuildContext, sql: string): Promise<string> {
  const path = draft.staging.path("parquet");
  await writeParquet(db, sql, path);
  return path;
}
