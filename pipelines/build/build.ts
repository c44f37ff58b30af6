import pLimit from "p-limit";
import { quarantineTable } from "../../schemas/declare/findings.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { chainLengths, gatheredFrom, inputsOf } from "../define/graph.js";
import { GATHERED_TABLES, type Pipeline } from "../define/pipeline.js";
import { buildTable, emptyTable, type TableOutcome } from "./build-table.js";
import type { BuildContext } from "./context.js";
import { selectGathered } from "./findings.js";
import { standingOf } from "./fingerprint.js";
import { type Change, type ChangedInput, mergeChanges, type Scope, scopeFor } from "./plan.js";
import { SharedCatalogs } from "./shared-catalogs.js";
import { Turns } from "./turns.js";

/** Small tables spend their time being planned, on one core each. Large ones use every core, and the memory. */
const LARGE_INPUT_ROWS = 2_000_000;
/** The size of the thread pool that Node runs queries on. */
const SMALL_TABLES_AT_ONCE = 4;

/**
 * Brings every SQL table in the draft up to date with `changes`, with its own declaration, and wholly if `forced`.
 * A table whose rows come out the same does not wake its dependents.
 */
export async function buildTables(
  context: BuildContext,
  pipeline: Pipeline,
  changes: ReadonlyMap<string, Change>,
  forced: ReadonlySet<string>,
): Promise<TableOutcome[]> {
  const { draft } = context;
  const changed = new Map(changes);
  const outcomes: TableOutcome[] = [];
  const tasks = new Map<string, Promise<void>>();
  const small = new Turns(draft.db.threads.cores, Math.min(draft.db.threads.cores + 1, SMALL_TABLES_AT_ONCE));
  const urgencies = chainLengths(pipeline);
  const large = pLimit(1);
  const shared = new SharedCatalogs(draft.db, context.variables);
  let failed = false;
  // A table that is gone, or has lost its last warning check, must take its findings with it.
  const isRedeclared = pipeline.tables.some(isStale) || [...draft.revisions.values()].some(({ retired }) => retired);

  function isStale(table: Table): boolean {
    return standingOf(draft.fingerprint(table.name), table, context.variables) === "stale";
  }

  async function scopeOf(table: Table): Promise<Scope | undefined> {
    if (isStale(table) || forced.has(table.name)) return "all";
    const inputs: ChangedInput[] = [];
    for (const input of table.inputs) {
      const change = changed.get(input);
      if (!change) continue;
      const shape = draft.isPostponed(input) ? context.shapes.get(input) : await draft.state(input);
      inputs.push({ change, columns: shape?.columns ?? {} });
    }
    return scopeFor(table, inputs);
  }

  async function refresh(table: Table): Promise<TableOutcome | undefined> {
    const scope = await scopeOf(table);
    if (!scope) return undefined;
    const inputRows = table.inputs.reduce((sum, input) => sum + draft.rowCount(input), 0);
    const lacksInput = table.emptyWithout?.some((input) => draft.rowCount(input) === 0);
    const hasNoInput = inputRows === 0 && table.inputs.length > 0 && !table.own?.infersInputs;
    if (lacksInput || hasNoInput) return emptyTable(context, table);
    const sharing = pipeline.provenTables?.has(table) ? shared : undefined;
    const build = (): Promise<TableOutcome | undefined> =>
      small.take(urgencies.get(table.name) ?? 0, async () =>
        failed ? undefined : buildTable(context, table, table.sql, scope, sharing),
      );
    if (inputRows <= LARGE_INPUT_ROWS) return build();
    return large(() => {
      context.log.info({ step: "build", table: table.name }, `Building ${table.name}`);
      return build();
    });
  }

  async function gather(gathered: TableShape): Promise<TableOutcome | undefined> {
    const sources = gatheredFrom(pipeline, gathered);
    const findings = outcomes
      .filter(({ table }) => sources.some(({ name }) => name === table))
      .flatMap(({ rejects, doubts }) => (gathered === quarantineTable ? rejects : doubts) ?? []);
    const mayDiffer =
      findings.some(({ paths }) => paths.length > 0) ||
      (draft.rowCount(gathered.name) > 0 && (findings.length > 0 || isRedeclared));
    return mayDiffer
      ? buildTable(context, gathered, await selectGathered(draft, gathered, sources, findings), "all")
      : undefined;
  }

  async function run(name: string): Promise<void> {
    await Promise.all(inputsOf(pipeline, name).map(ensure));
    if (failed) return;
    const table = pipeline.tables.find((each) => each.name === name);
    const gathered = GATHERED_TABLES.find((each) => each.name === name);
    const outcome = await (table ? refresh(table) : gathered && gather(gathered));
    if (outcome) outcomes.push(outcome);
    if (outcome?.change) changed.set(name, mergeChanges(changed.get(name), outcome.change));
  }

  function ensure(name: string): Promise<void> {
    const task =
      tasks.get(name) ??
      run(name).catch((error: unknown) => {
        failed = true;
        throw error;
      });
    tasks.set(name, task);
    return task;
  }

  /** Writes the table's files when nothing more urgent waits, unless a dependent has needed them before. */
  async function finish(name: string): Promise<void> {
    await ensure(name);
    if (!failed && draft.isPostponed(name)) await small.take(0, () => draft.state(name));
  }

  // Every task ends before a failure is raised, since the caller then removes the files they write to.
  const results = await Promise.allSettled([...pipeline.tables, ...GATHERED_TABLES].map(({ name }) => finish(name)));
  await shared.close();
  for (const result of results) if (result.status === "rejected") throw result.reason;
  return outcomes;
}
