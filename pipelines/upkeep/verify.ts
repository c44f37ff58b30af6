import { type LedgerEntry, ledgerTable, readLedger } from "../../bronze/landing/ledger.js";
import { messageOf } from "../../common/errors.js";
import type { Scalar } from "../../common/sql-text.js";
import { requireBronzeFolder } from "../../lake/commit/spare-copies.js";
import { tablesOf } from "../../lake/read/releases.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { withAddresses } from "../../lake/store/addresses.js";
import { isSystemError, unlessDamaged } from "../../lake/store/damage.js";
import { type Finding, inspectRecords, inspectTable } from "../../lake/upkeep/inspect-storage.js";
import { isSqlTable, type TableShape } from "../../schemas/declare/table.js";
import { checkBalance, countBalance } from "../build/balance.js";
import { withInputs } from "../build/catalog.js";
import { type CheckResult, checksOf, describeFailure, describeWarning, runChecks } from "../build/checks.js";
import { compareFingerprint } from "../build/fingerprint.js";
import type { QueryContext } from "../build/inputs.js";
import { inputsOf } from "../define/graph.js";
import { type Pipeline, tablesByName } from "../define/pipeline.js";
import { explainFault } from "../run/explain-fault.js";

export interface Problem {
  readonly table: string;
  readonly problem: string;
  readonly cure: string;
}

export interface Verdict {
  readonly tables: number;
  readonly files: number;
  readonly checks: number;
  readonly problems: readonly Problem[];
  readonly warnings: readonly string[];
  /** What trouble with the machine kept from being checked. It says nothing about the lake. */
  readonly unchecked: readonly { table: string; reason: string }[];
}

/** Holds every file that the lake keeps against its hash, Bronze against the ledger, and every table against its checks. */
export async function verify(
  snapshot: Snapshot,
  pipeline: Pipeline,
  variables: Readonly<Record<string, Scalar>>,
): Promise<Verdict> {
  const { release } = snapshot;
  const tables = tablesOf(release);
  const problems: Problem[] = [];
  const warnings: string[] = [];
  const unchecked: Verdict["unchecked"][number][] = [];
  const unreadable = new Set<string>();
  const attempt = <T>(table: string, work: Promise<T>): Promise<T | undefined> =>
    work.catch((error: unknown) => {
      if (!isSystemError(error)) throw error;
      unchecked.push({ table, reason: explainFault(error).message });
      return undefined;
    });
  const report = (table: string, findings: readonly Finding[]): void => {
    for (const { damage, harm } of findings.filter((each) => each.harm !== "written off")) {
      problems.push({
        table,
        problem: `${withAddresses(damage.path)} ${damage.problem}`,
        cure: cureFor(pipeline, table, harm),
      });
    }
    const [left] = findings.filter(({ harm }) => harm === "written off");
    if (left)
      warnings.push(
        `Earlier releases of ${table} may not be readable: ${withAddresses(left.damage.path)} ${left.damage.problem}.`,
      );
  };

  await requireBronzeFolder(snapshot.layout, release);
  const records = release && (await attempt("ops.releases", inspectRecords(snapshot, release)));
  report("ops.releases", records?.findings ?? []);
  let files = 0;
  for (const table of tables) {
    const findings = await attempt(
      table,
      inspectTable(snapshot, records?.releases ?? (release ? [release] : []), table),
    );
    report(table, findings ?? []);
    if (!findings || findings.some(({ harm }) => harm === "rows") || !(await unlessDamaged(snapshot.select(table))))
      unreadable.add(table);
    else files += (await snapshot.state(table))?.files.length ?? 0;
  }

  const ledger = unreadable.has(ledgerTable.name) ? undefined : await attempt(ledgerTable.name, readLedger(snapshot));
  const shapes = tablesByName(pipeline);
  const results: CheckResult[] = [];
  for (const table of ledger ? shapes.values() : []) {
    const pin = snapshot.release?.tables[table.name];
    if ([table.name, ...inputsOf(pipeline, table.name)].some((name) => unreadable.has(name))) continue;
    const stale = release?.stale?.[table.name];
    if (stale) {
      warnings.push(`${table.name} was not checked, since it is stale. ${stale.reason}`);
      continue;
    }
    if (compareFingerprint(pin?.fingerprint, table, variables) === "outdated") {
      warnings.push(
        `${table.name} was not checked, since its declaration has changed. The next run or \`f1lake rebuild\` updates it.`,
      );
      continue;
    }
    const context = { ledger: ledger ?? [], tables: shapes, variables };
    const checking = attempt(table.name, checkTable(snapshot, context, table));
    results.push(...((await checking.catch((error: unknown) => [unrunnable(table.name, error)])) ?? []));
  }
  for (const result of results.filter(({ passed }) => !passed)) {
    const [table, problem] = [result.table_name, describeFailure(result)];
    if (result.severity === "warn") warnings.push(describeWarning(result));
    else
      problems.push({
        table,
        problem,
        cure: table.startsWith("bronze.") ? RESTORE_BRONZE : cureFor(pipeline, table, "rows"),
      });
  }
  return { tables: tables.length, files, checks: results.length, problems, warnings, unchecked };
}

async function checkTable(lake: Snapshot, context: QueryContext, table: TableShape): Promise<CheckResult[]> {
  if (table.kind === "bronze" && table !== ledgerTable) return [await checkLoads(lake, table.name, context.ledger)];
  if ([table.name, ...(isSqlTable(table) ? table.inputs : [])].every((name) => lake.rowCount(name) === 0)) return [];
  return withInputs(lake, context, table, "all", async (db) => {
    const results = await runChecks(db, table.name, await lake.select(table.name), checksOf(table));
    if (!isSqlTable(table) || !table.screen) return results;
    return [
      ...results,
      checkBalance(table.name, await countBalance(db, table, table.screen, lake.rowCount(table.name))),
    ];
  });
}

async function checkLoads(lake: Snapshot, table: string, ledger: readonly LedgerEntry[]): Promise<CheckResult> {
  const counted = await lake.db.rows<{ load_id: string; rows: number }>(
    `select load_id, count(*) as rows from (${await lake.select(table)}) group by load_id`,
  );
  const found = new Map(counted.map(({ load_id, rows }) => [load_id, rows]));
  const expected = new Map(
    ledger.filter((load) => load.table_name === table).map((load) => [load.load_id, load.row_count]),
  );
  const wrong = [...new Set([...found.keys(), ...expected.keys()])].filter(
    (id) => (found.get(id) ?? 0) !== expected.get(id),
  );
  return {
    table_name: table,
    check_name: "each load has the rows that the ledger says",
    severity: "block",
    passed: wrong.length === 0,
    failing_rows: wrong.length,
    detail: wrong[0] ? `load ${wrong[0]}` : null,
  };
}

function unrunnable(table: string, error: unknown): CheckResult {
  return {
    table_name: table,
    check_name: "its checks can be run",
    severity: "block",
    passed: false,
    failing_rows: 0,
    detail: firstSentence(error),
  };
}

const RESTORE_BRONZE = "Restore it from a backup. Without one, backfill and import into a new lake.";

function cureFor(pipeline: Pipeline, table: string, harm: Finding["harm"]): string {
  if (harm === "foreign") {
    return "Another program wrote to this table, or a release file was deleted. Restore the release, or move that entry and later ones out of the lake.";
  }
  if (harm === "history") {
    return "Only earlier releases need it. Restore it from a backup, or give them up with `f1lake vacuum --retain 0d`.";
  }
  if (harm === "repairable") return "Run `f1lake rebuild`.";
  if (table === ledgerTable.name || (table.startsWith("bronze.") && harm === "log")) return RESTORE_BRONZE;
  if (table.startsWith("bronze."))
    return "Restore it from a backup. Without one, run `f1lake rebuild --drop-damaged`, then backfill or import again.";
  if (pipeline.writtenTables?.some(({ name }) => name === table))
    return "Run `f1lake rebuild --drop-damaged`, then `f1lake train`.";
  return "Run `f1lake rebuild`.";
}

function firstSentence(error: unknown): string {
  return messageOf(error).split(/\. |\n/)[0] ?? "";
}
