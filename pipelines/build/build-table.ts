import type { TableShape } from "../../schemas/declare/table.js";
import { auditRows } from "./audit.js";
import type { Balance } from "./balance.js";
import { Catalog } from "./catalog.js";
import type { BuildContext } from "./context.js";
import type { Findings } from "./findings.js";
import { makeRows } from "./make-rows.js";
import type { Step } from "./plan.js";
import type { Change } from "./scope.js";
import { storeRows } from "./store-rows.js";

export interface TableOutcome {
  readonly table: string;
  /** Rows that were built, which for part of a table is fewer than it has. */
  readonly rows: number;
  readonly change?: Change;
  readonly balance?: Balance;
  readonly findings: Findings;
}

/** Makes the rows of `sql` in the catalog's scope, audits them, and stores them in the draft. */
export function buildTable(
  context: BuildContext,
  step: Pick<Step, "table" | "place">,
  sql: string,
  catalog: Catalog,
): Promise<TableOutcome> {
  const { table } = step;
  return catalog.use(table, async (db) => {
    const rows = await makeRows(db, context, step, sql, catalog);
    const { balance, findings } = await auditRows(db, context, table, rows, catalog.scope);
    const change = await storeRows(db, context, table, rows, catalog.scope);
    return { table: table.name, rows: rows.count, change, balance, findings };
  });
}

/** For a table whose rows the engine or a command gives. */
export function replaceRows(context: BuildContext, table: TableShape, sql: string): Promise<TableOutcome> {
  const catalog = new Catalog(context.draft, context, "all");
  return buildTable(context, { table, place: "apart" }, sql, catalog).finally(() => catalog.close());
}

export async function emptyTable(context: BuildContext, table: TableShape): Promise<TableOutcome> {
  const change = await storeRows(context.draft.db, context, table, { count: 0, select: "" }, "all");
  return { table: table.name, rows: 0, change, findings: { scope: "all", rejected: [], doubts: [] } };
}
