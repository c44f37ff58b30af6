import { partitionTag } from "../../lake/delta/table-state.js";
import type { Database } from "../../lake/duckdb/database.js";
import { describeStagedFile } from "../../lake/store/staging.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { type Accounting, takeCensus } from "./audit.js";
import { explainBuildFault } from "./build-faults.js";
import type { BuildContext } from "./context.js";
import type { Findings } from "./findings.js";
import { fingerprintOf } from "./fingerprint.js";
import { MOST_ROWS_HELD, mostRows, resolveInputs, withInputs } from "./inputs.js";
import { doubtsOfWholeTable, inspect } from "./inspect.js";
import { rowsInFile, rowsInMemory } from "./make-rows.js";
import { type Change, inScope, type Scope } from "./plan.js";
import type { SharedCatalog, SharedCatalogs } from "./shared-catalogs.js";
import { type MadeRows, storeRows } from "./store-rows.js";

export interface TableOutcome {
  readonly table: string;
  /** Rows that were built, which for part of a table is fewer than it has. */
  readonly rows: number;
  readonly change?: Change;
  readonly accounting?: Accounting;
  readonly rejects?: Findings;
  readonly doubts?: Findings;
}

/** Write, audit, stage: runs `sql` for the scope, checks the rows, and puts them in the draft. */
export async function buildTable(
  context: BuildContext,
  table: TableShape | Table,
  sql: string,
  scope: Scope,
  shared?: SharedCatalogs,
): Promise<TableOutcome> {
  try {
    const outcome = await (shared && "inputs" in table && !table.distributed
      ? buildShared(context, table, scope, shared.for(table, scope))
      : buildApart(context, table, sql, scope));
    return outcome ?? (await buildTable(context, table, sql, "all", shared));
  } catch (error) {
    throw explainBuildFault(table, error);
  }
}

/** A table with nothing to be made from is empty, and its SQL need not be planned to find that out. */
export async function emptyTable(context: BuildContext, table: TableShape): Promise<TableOutcome> {
  const change = await store(context.draft.db, context, table, "all");
  const nothing: Findings = { table: table.name, scope: "all", paths: [] };
  return { table: table.name, rows: 0, change, rejects: nothing, doubts: nothing };
}

/** From a large input it is built apart after all. */
async function buildShared(
  context: BuildContext,
  table: Table,
  scope: Scope,
  catalog: SharedCatalog,
): Promise<TableOutcome | undefined> {
  const stored = table.inputs.filter((name) => !catalog.held.has(name));
  const inputs = await resolveInputs({ ...context, lake: context.draft }, table, scope, stored);
  const inputRows = Math.max(mostRows(inputs), ...table.inputs.map((name) => catalog.held.get(name) ?? 0));
  if (inputRows > MOST_ROWS_HELD) return buildApart(context, table, table.sql, scope);
  return context.draft.db.threads.for(inputRows, () =>
    catalog.build(table, inputs, (db, name) =>
      buildOn(db, context, table, table.sql, scope, (sql) => rowsInMemory(db, table, sql, name)),
    ),
  );
}

async function buildApart(
  context: BuildContext,
  table: TableShape | Table,
  sql: string,
  scope: Scope,
): Promise<TableOutcome | undefined> {
  const surroundings = { ...context, lake: context.draft };
  const inputs = "inputs" in table ? await resolveInputs(surroundings, table, scope) : [];
  return context.draft.db.threads.for(mostRows(inputs), () =>
    withInputs(surroundings, table, scope, (db) =>
      buildOn(db, context, table, sql, scope, (chosen) => rowsInFile(db, table, chosen, context, scope)),
    ),
  );
}

/** Gives `undefined` when rows fall outside the scope, which shows that only a whole rebuild can be trusted. */
async function buildOn(
  db: Database,
  context: BuildContext,
  table: TableShape | Table,
  sql: string,
  scope: Scope,
  make: (sql: string) => Promise<MadeRows>,
): Promise<TableOutcome | undefined> {
  const census = "screen" in table && table.screen ? await takeCensus(db, table, table.screen) : undefined;
  const shortcut = "screen" in table && census?.duplicates === 0 ? table.screen?.shortcut : undefined;
  const made = await make(shortcut?.replaces === sql ? shortcut.sql : sql);
  const { count: rows, select, path } = made;
  if (
    scope !== "all" &&
    rows > 0 &&
    (await db.rows(`from (${select}) where not ${inScope(scope)} limit 1`)).length > 0
  ) {
    return undefined;
  }
  const { needsWholeTable, ...found } = await inspect(db, context, table, made, scope, census);
  const isResized = "own" in table && table.own?.file && rows > 0 && rows !== context.draft.rowCount(table.name);
  const change = await (isResized && path
    ? replace(context, table, path, rows)
    : store(db, context, table, scope, rows > 0 ? made : undefined));
  const whole = needsWholeTable && "inputs" in table && { doubts: await doubtsOfWholeTable(context, table) };
  return { table: table.name, rows, change, ...found, ...whole };
}

function store(
  db: Database,
  context: BuildContext,
  table: TableShape,
  scope: Scope,
  made?: MadeRows,
): Promise<Change | undefined> {
  const { draft, units, variables } = context;
  return storeRows(db, draft, table, { made, scope, units, fingerprint: fingerprintOf(table, variables) });
}

/** A SQL file's table is one file, built whole. With another number of rows it has changed, without comparing them. */
async function replace({ draft, variables }: BuildContext, table: Table, path: string, rows: number): Promise<Change> {
  const file = await describeStagedFile(path, {
    partition: partitionTag(null),
    rows,
    width: Object.keys(table.columns).length,
  });
  await draft.put(table.name, { ...table, files: [file] }, { fingerprint: fingerprintOf(table, variables) });
  return "all";
}
