import { type LedgerEntry, ledgerTable, readLedger } from "../../bronze/landing/ledger.js";
import { messageOf } from "../../common/errors.js";
import type { Scalar } from "../../common/sql-text.js";
import { countRows } from "../../lake/delta/table-state.js";
import { allReleases, tablesOf } from "../../lake/read/releases.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { exists } from "../../lake/store/durable-file.js";
import { findDamagedFiles } from "../../lake/upkeep/verify-files.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { account, audit, balanceCheck, type CheckResult, describeFailure, describeWarning } from "../build/audit.js";
import { standingOf } from "../build/fingerprint.js";
import { type Surroundings, withInputs } from "../build/inputs.js";
import { inputsOf } from "../define/graph.js";
import { allTablesOf, type Pipeline } from "../define/pipeline.js";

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
}

/** Holds one release's logs against its files, Bronze against the ledger, and every table against its checks. */
export async function verify(
  snapshot: Snapshot,
  pipeline: Pipeline,
  variables: Readonly<Record<string, Scalar>>,
): Promise<Verdict> {
  const tables = tablesOf(snapshot.release);
  const problems: Problem[] = [];
  const warnings: string[] = [];
  let files = 0;
  for (const table of tables) {
    problems.push(
      ...(await storageProblems(snapshot, table)).map((problem) => ({
        table,
        problem,
        cure: cureFor(pipeline, table, problem),
      })),
    );
    files += await snapshot.state(table).then(
      (state) => state?.files.length ?? 0,
      () => 0,
    );
  }
  await allReleases(snapshot.layout).catch((error: unknown) => {
    problems.push({
      table: "ops.releases",
      problem: firstSentence(error),
      cure: "Restore it from a backup, or delete it: it is not the current release.",
    });
  });

  const damaged = new Set(problems.map(({ table }) => table));
  const ledger = damaged.has(ledgerTable.name) ? undefined : await readLedger(snapshot);
  const shapes = new Map(allTablesOf(pipeline).map((table) => [table.name, table]));
  const results: CheckResult[] = [];
  for (const table of ledger ? shapes.values() : []) {
    const pin = snapshot.release?.tables[table.name];
    if ([table.name, ...inputsOf(pipeline, table.name)].some((name) => damaged.has(name))) continue;
    if (standingOf(pin?.fingerprint, table, variables) === "stale") {
      warnings.push(
        `${table.name} was not checked, since its declaration has changed. The next run or \`f1lake rebuild\` updates it.`,
      );
      continue;
    }
    const surroundings = { lake: snapshot, ledger: ledger ?? [], shapes, variables };
    results.push(...(await checkTable(surroundings, table).catch((error: unknown) => [unrunnable(table.name, error)])));
  }
  for (const result of results.filter(({ passed }) => !passed)) {
    const [table, problem] = [result.table_name, describeFailure(result)];
    if (result.severity === "warn") warnings.push(describeWarning(result));
    else problems.push({ table, problem, cure: cureFor(pipeline, table, problem) });
  }
  return { tables: tables.length, files, checks: results.length, problems, warnings };
}

async function storageProblems(snapshot: Snapshot, table: string): Promise<string[]> {
  const { layout, release } = snapshot;
  try {
    const [state, pin] = [await snapshot.state(table), release?.tables[table]];
    if (!state || !pin) return [];
    const problems = (await findDamagedFiles(snapshot, table, state)).map(({ path, problem }) => `${path} ${problem}`);
    const rows = countRows(state.files);
    if (rows !== pin.rows) problems.push(`${layout.log(table)} lists ${rows} rows where the release says ${pin.rows}`);
    const next = layout.logEntry(table, pin.version + 1);
    // In this order: a commit under way is pending before it touches a log, and until its release exists.
    if (
      (await exists(next)) &&
      !(await exists(layout.pendingCommit)) &&
      !(await exists(layout.release((release?.release ?? 0) + 1)))
    ) {
      problems.push(`${next} belongs to no release`);
    }
    return problems;
  } catch (error) {
    return [firstSentence(error)];
  }
}

async function checkTable(
  surroundings: Surroundings & { lake: Snapshot },
  table: TableShape | Table,
): Promise<CheckResult[]> {
  const { lake, ledger } = surroundings;
  if (table.name.startsWith("bronze.") && table !== ledgerTable) return [await checkLoads(lake, table.name, ledger)];
  const inputs = "inputs" in table ? table.inputs : [];
  if ([table.name, ...inputs].every((name) => lake.rowCount(name) === 0)) return [];
  return withInputs(surroundings, table, "all", async (db) => {
    await db.run(`create view built as ${await lake.select(table.name)}`);
    const results = await audit(db, table);
    if (!("screen" in table) || !table.screen) return results;
    return [...results, balanceCheck(table.name, await account(db, table, table.screen, lake.rowCount(table.name)))];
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

function cureFor(pipeline: Pipeline, table: string, problem: string): string {
  if (problem.endsWith("belongs to no release")) {
    return "Another program wrote to this table, or a release file was deleted. Restore the release, or move that entry and later ones out of the lake.";
  }
  if (table === ledgerTable.name || (table.startsWith("bronze.") && problem.includes("_delta_log"))) {
    return "Restore it from a backup. Without one, backfill and import into a new lake.";
  }
  if (table.startsWith("bronze."))
    return "Restore it from a backup. Without one, run `f1lake rebuild --drop-damaged`, then backfill or import again.";
  if (pipeline.writtenTables?.some(({ name }) => name === table))
    return "Run `f1lake rebuild --drop-damaged`, then `f1lake train`.";
  return "Run `f1lake rebuild`.";
}

function firstSentence(error: unknown): string {
  return messageOf(error).split(/\. |\n/)[0] ?? "";
}
