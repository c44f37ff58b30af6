import { widenColumns } from "../../bronze/landing/columns.js";
import { ledgerTable } from "../../bronze/landing/ledger.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import { tablesOf } from "../../lake/read/releases.js";
import type { TableShape } from "../../schemas/declare/table.js";
import { bronzeTablesOf, type Pipeline } from "../define/pipeline.js";
import { type BuildContext, buildTable, emptyTable } from "./build-table.js";
import { fingerprintOf } from "./plan.js";
import { quarantineTable } from "./quarantine.js";

/** Brings the tables that no SQL builds in line with their declarations, and retires those that are no longer declared. */
export async function applyDeclarations(context: BuildContext, pipeline: Pipeline): Promise<void> {
  const { draft, shapes } = context;
  const isStale = (table: TableShape): boolean =>
    draft.fingerprint(table.name) !== fingerprintOf(table, context.variables);

  for (const table of [ledgerTable, ...bronzeTablesOf(pipeline)].filter(isStale)) {
    const state = await draft.state(table.name);
    const next = { ...table, columns: widenColumns(table, state?.columns), files: state?.files ?? [] };
    await draft.put(table.name, next, { fingerprint: fingerprintOf(table, context.variables) });
  }
  for (const table of [quarantineTable, ...(pipeline.writtenTables ?? [])].filter(isStale)) {
    if (draft.rowCount(table.name) === 0) {
      await emptyTable(context, table);
      continue;
    }
    const carriedOver = `${selectFiles("", table.columns, [])} union all by name ${await draft.select(table.name)}`;
    await buildTable(context, table, carriedOver, "all");
  }
  // Bronze stays whatever the pipeline says, because it cannot be rebuilt.
  for (const name of tablesOf(draft.base.release).filter((each) => !shapes.has(each) && !each.startsWith("bronze."))) {
    const state = await draft.state(name);
    if (state) await draft.put(name, { ...state, files: [] }, { retired: true, fingerprint: undefined });
  }
}
