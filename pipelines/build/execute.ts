import pLimit from "p-limit";
import { LARGE_ROWS } from "../../lake/duckdb/threads.js";
import { isSqlTable, type Table, type TableShape } from "../../schemas/declare/table.js";
import { OutOfScopeError } from "./audit.js";
import { explainBuildError } from "./build-errors.js";
import { buildTable, emptyTable, replaceRows, type TableOutcome } from "./build-table.js";
import { Catalog, sharingKey } from "./catalog.js";
import type { BuildContext } from "./context.js";
import { selectGathered } from "./findings.js";
import { lacksInput, type Plan, type Step, scopeOf } from "./plan.js";
import type { Change, Scope } from "./scope.js";
import { failingAlone } from "./stale-tables.js";

/** The size of the thread pool that Node runs queries on. */
const MOST_TABLES_AT_ONCE = 4;
/** Past this, opening a table's files costs little beside reading them, and holding its rows costs much memory. */
const MOST_ROWS_HELD = 10_000;

/** Takes each step once those that it follows are done. `changes` are those that the plan started from. */
export async function executePlan(
  context: BuildContext,
  plan: Plan,
  changes: ReadonlyMap<string, Change>,
): Promise<TableOutcome[]> {
  const { draft, log } = context;
  const changed = new Map(changes);
  const outcomes: TableOutcome[] = [];
  const shared = new Map<string, Catalog>();
  const done = new Map<string, Promise<void>>();
  // A small table keeps one core busy, with pauses between its queries. A large one takes every core, and the memory.
  const inTurn = pLimit(context.isSerial ? 1 : Math.min(draft.db.threads.cores + 1, MOST_TABLES_AT_ONCE));
  const largeInTurn = pLimit(1);
  let hasFailed = false;

  async function take(step: Step): Promise<void> {
    if (hasFailed) return;
    const { table } = step;
    const outcome = await (isSqlTable(table)
      ? failingAlone(context, table, scopeOf(step, changed), (own, scope) => build(own, step, table, scope))
      : gather(context, step, outcomes));
    if (outcome) outcomes.push(outcome);
    if (outcome?.change) changed.set(table.name, outcome.change);
  }

  async function build(own: BuildContext, step: Step, table: Table, scope: Scope): Promise<TableOutcome> {
    if (lacksInput(table, (input) => draft.rowCount(input))) return emptyTable(own, table);
    if (step.inputRows >= LARGE_ROWS) log.info({ step: "build", table: table.name }, `Building ${table.name}`);
    const catalog = step.place === "shared" ? sharedCatalog(table, scope) : new Catalog(draft, own, scope);
    try {
      const outcome = await draft.db.threads.for(step.inputRows, () => buildTable(own, step, table.sql, catalog));
      if (catalog.isShared && outcome.rows > MOST_ROWS_HELD) await catalog.release(table);
      return outcome;
    } catch (error) {
      if (!(error instanceof OutOfScopeError)) throw explainBuildError(table, error);
      await catalog.release(table);
    } finally {
      if (!catalog.isShared) await catalog.close();
    }
    return build(own, step, table, "all");
  }

  function sharedCatalog(table: TableShape, scope: Scope): Catalog {
    const key = sharingKey(table, scope);
    const catalog = shared.get(key) ?? new Catalog(draft, context, scope, true);
    shared.set(key, catalog);
    return catalog;
  }

  for (const step of plan) {
    const start = (): Promise<void> =>
      inTurn(() =>
        take(step).catch((error: unknown) => {
          hasFailed = true;
          throw error;
        }),
      );
    const ready = Promise.all(step.follows.map((input) => done.get(input)));
    done.set(step.table.name, ready.then(step.inputRows < LARGE_ROWS ? start : () => largeInTurn(start)));
  }
  // Every step ends before a failure is raised, since the caller then removes the files they write to.
  const results = await Promise.allSettled(done.values());
  for (const catalog of shared.values()) await catalog.close();
  for (const result of results) if (result.status === "rejected") throw result.reason;
  return outcomes;
}

/** Brings the quarantine or the failed checks up to date with what the earlier steps found. */
async function gather(
  context: BuildContext,
  step: Step,
  outcomes: readonly TableOutcome[],
): Promise<TableOutcome | undefined> {
  const found = outcomes.filter(({ table }) => step.follows.includes(table));
  if (found.length === 0 && !step.isOutdated) return undefined;
  const sql = await selectGathered(context, step.table, new Map(found.map(({ table, findings }) => [table, findings])));
  return sql === undefined ? undefined : replaceRows(context, step.table, sql);
}
