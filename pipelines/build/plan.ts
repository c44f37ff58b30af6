// Decides which tables a release builds, which of their rows, and where. Nothing here reads or writes the lake.
import { LARGE_ROWS } from "../../lake/duckdb/threads.js";
import { isSqlTable, type Table, type TableShape } from "../../schemas/declare/table.js";
import { inBuildOrder, inputsOf } from "../define/graph.js";
import { allTablesOf, type Pipeline } from "../define/pipeline.js";
import { type Change, hasRebuildColumn, type Scope } from "./scope.js";

/** One table to build. */
export interface Step {
  readonly table: TableShape;
  /** Its inputs that have changed, or that earlier steps may change. */
  readonly follows: readonly string[];
  /** It is built whole even if none of those does change. */
  readonly isOutdated: boolean;
  /** Those of them whose changes say which rows to build. A change in any other builds every row. */
  readonly scopedBy: readonly string[];
  /** The catalog that small built-in tables share, one of its own, or Spark. */
  readonly place: "shared" | "apart" | "spark";
  /** An estimate for its largest input. */
  readonly inputRows: number;
}

/** Each step comes after those that it follows. */
export type Plan = readonly Step[];

export interface LakeState {
  /** Tables that have new rows already. */
  readonly changed: ReadonlySet<string>;
  /** Tables to build whatever their inputs do. */
  readonly outdated: ReadonlySet<string>;
  /** Each table's rows in the last release, and in the draft. */
  readonly rowCounts: ReadonlyMap<string, { readonly before: number; readonly now: number }>;
  readonly hasSpark: boolean;
}

export function planBuild(pipeline: Pipeline, { changed, outdated, rowCounts, hasSpark }: LakeState): Plan {
  const tables = new Map(allTablesOf(pipeline).map((table) => [table.name as string, table]));
  const expected = new Map([...rowCounts].map(([name, { now }]) => [name, now]));
  const rowsOf = (name: string): number => expected.get(name) ?? 0;
  const growthOf = (name: string): number => rowsOf(name) - (rowCounts.get(name)?.before ?? 0);
  const mayChange = new Set(changed);
  const plan: Step[] = [];

  for (const table of inBuildOrder(pipeline)) {
    const inputs = inputsOf(pipeline, table.name);
    const follows = inputs.filter((input) => mayChange.has(input));
    const isOutdated = outdated.has(table.name);
    if (!isOutdated && follows.length === 0) continue;
    mayChange.add(table.name);
    if (!isSqlTable(table)) {
      plan.push({ table, follows, isOutdated, scopedBy: [], place: "apart", inputRows: 0 });
      continue;
    }
    const scopedBy = follows.filter((input) => hasRebuildColumn(table, tables.get(input)?.columns ?? {}));
    const inputRows = lacksInput(table, rowsOf) ? 0 : Math.max(0, ...inputs.map(rowsOf));
    plan.push({ table, follows, isOutdated, scopedBy, place: placeOf(table, inputRows, hasSpark), inputRows });
    // For the steps after it, a new table is as large as its largest input, and any other grows as much as they do.
    const stored = rowsOf(table.name);
    expected.set(table.name, stored === 0 ? inputRows : stored + Math.max(0, ...inputs.map(growthOf)));
  }
  return plan;
}

function placeOf(table: Table, inputRows: number, hasSpark: boolean): Step["place"] {
  if (table.distributed && hasSpark) return "spark";
  return table.kind === "built-in" && inputRows < LARGE_ROWS ? "shared" : "apart";
}

/** The step's rows, once the steps before it have shown what really changed. `undefined` if nothing that it reads did. */
export function scopeOf(step: Step, changes: ReadonlyMap<string, Change>): Scope | undefined {
  const { table, follows, isOutdated, scopedBy } = step;
  const changed = follows.filter((input) => changes.has(input));
  if (!isOutdated && changed.length === 0) return undefined;
  const column = isSqlTable(table) ? table.rebuildBy : undefined;
  if (isOutdated || !column) return "all";
  const parts = changed.map((input) => (scopedBy.includes(input) ? (changes.get(input) ?? []) : "all"));
  const rows = parts.filter((part) => part !== "all");
  return rows.length < parts.length
    ? "all"
    : { column, values: new Set(rows.flat().map((row) => row[column] ?? null)) };
}

/** Such a table is empty, and its SQL need not run to find that out. */
export function lacksInput({ inputs, emptyWithout = [], own }: Table, rowsOf: (table: string) => number): boolean {
  const isEmpty = (input: string): boolean => rowsOf(input) === 0;
  // A query that works at the prompt gives the same rows as a table, such as a count of nothing.
  return emptyWithout.some(isEmpty) || (inputs.length > 0 && inputs.every(isEmpty) && !own?.infersInputs);
}

/** A line for each step. */
export function describePlan(plan: Plan): string[] {
  return plan.map(({ table, follows, isOutdated, scopedBy, place }) => {
    const whole = follows.filter((input) => !scopedBy.includes(input));
    const cases = [
      isSqlTable(table) && scopedBy.length > 0 && `each ${table.rebuildBy} that changes in ${scopedBy.join(", ")}`,
      whole.length > 0 && `all, after a change in ${whole.join(", ")}`,
    ];
    return `${table.name} (${place}): ${isOutdated ? "all" : cases.filter(Boolean).join("; ")}`;
  });
}
