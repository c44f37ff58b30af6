import { literal, readParquet } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { writeParquet } from "../../lake/store/staging.js";
import type { Check } from "../../schemas/declare/check.js";
import { failedChecksTable } from "../../schemas/declare/findings.js";
import { EVERY_CELL_READ } from "../../schemas/declare/lost-cells.js";
import type { Screen, Table, TableShape } from "../../schemas/declare/table.js";
import {
  type Accounting,
  account,
  audit,
  balanceCheck,
  type Census,
  type CheckResult,
  checksOf,
  reading,
  refuseFailures,
  resultOf,
} from "./audit.js";
import type { BuildContext } from "./context.js";
import { type Findings, NOTHING_QUARANTINED, selectDoubts, selectRejects } from "./findings.js";
import { withInputs } from "./inputs.js";
import type { Scope } from "./plan.js";
import type { MadeRows } from "./store-rows.js";

export interface Inspection {
  readonly accounting?: Accounting;
  readonly rejects?: Findings;
  readonly doubts?: Findings;
  /** A doubt, new or standing, does not say which part of the table it is about, so no part can replace it. */
  readonly needsWholeTable?: boolean;
}

/** Audits the rows. A failed blocking check throws; rejected rows and doubts are staged. */
export async function inspect(
  db: Database,
  context: BuildContext,
  table: TableShape | Table,
  made: MadeRows,
  scope: Scope,
  census?: Census,
): Promise<Inspection> {
  const screening =
    "screen" in table && table.screen ? await screen(db, context, table, table.screen, made.count, census) : undefined;
  // The balance has looked at every source row, so a large source is read again only when a cell was lost.
  const isSettled = ({ name }: Check): boolean => name === EVERY_CELL_READ && screening?.accounting.withLostCells === 0;
  const checks = checksOf(table).map((check) => (isSettled(check) ? { ...check, sql: "select 1 where false" } : check));
  const results = await audit(db, table, made.select, checks);
  context.checks.push(...results, ...(screening?.results ?? []));
  refuseFailures([...results, ...(screening?.results ?? [])]);
  if (!("inputs" in table)) return {};

  const warnings = results.filter(({ passed }) => !passed);
  const failed = table.checks.filter(({ name }) => warnings.some(({ check_name }) => check_name === name));
  const rejected = screening?.paths ?? [];
  const needsWholeTable =
    scope !== "all" &&
    (warnings.some(({ examples }) => examples?.some((row) => (row[scope.column] ?? null) === null)) ||
      (await hasUnplacedDoubts(db, context, table)));
  return {
    accounting: screening?.accounting,
    rejects: { table: table.name, scope, paths: rejected },
    doubts: {
      table: table.name,
      scope,
      paths: [...rejected, ...(await stageDoubts(db, context, table, made.select, failed))],
    },
    needsWholeTable,
  };
}

/** The doubts about every row that the draft has for the table. */
export function doubtsOfWholeTable(context: BuildContext, table: Table): Promise<Findings> {
  return withInputs({ ...context, lake: context.draft }, table, "all", async (db) => {
    const built = await context.draft.select(table.name);
    const paths = await stageDoubts(db, context, table, built, table.checks.filter(isWarning));
    if (table.screen) paths.push(await stage(db, context, selectRejects(table, table.screen)));
    return { table: table.name, scope: "all", paths };
  });
}

async function screen(
  db: Database,
  context: BuildContext,
  table: Table,
  rules: Screen,
  kept: number,
  census?: Census,
): Promise<{ accounting: Accounting; results: CheckResult[]; paths: string[] }> {
  const accounting = await account(db, table, rules, kept, census);
  const paths = accounting.quarantined > 0 ? [await stage(db, context, selectRejects(table, rules))] : [];
  const sql = `select doubt, failing_row from ${readParquet(paths)}`;
  const warning = await resultOf(
    db,
    table.name,
    { name: NOTHING_QUARANTINED, sql, severity: "warn" },
    accounting.quarantined,
  );
  return { accounting, results: [balanceCheck(table.name, accounting), warning], paths };
}

async function hasUnplacedDoubts(db: Database, { draft }: BuildContext, table: Table): Promise<boolean> {
  if (!table.checks.some(isWarning) || draft.rowCount(failedChecksTable.name) === 0) return false;
  const unplaced = await db.rows(`select 1 from (${await draft.select(failedChecksTable.name)})
    where table_name = ${literal(table.name)} and rebuild_key is null and check_name <> ${literal(NOTHING_QUARANTINED)} limit 1`);
  return unplaced.length > 0;
}

async function stageDoubts(
  db: Database,
  context: BuildContext,
  table: Table,
  built: string,
  checks: readonly Check[],
): Promise<string[]> {
  return checks.length > 0 ? [await stage(db, context, reading(built, selectDoubts(table, checks)))] : [];
}

async function stage(db: Database, { draft }: BuildContext, sql: string): Promise<string> {
  const path = draft.staging.path("parquet");
  await writeParquet(db, sql, path);
  return path;
}

function isWarning({ severity }: Check): boolean {
  return severity === "warn";
}
