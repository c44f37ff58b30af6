import { widenColumns } from "../../bronze/landing/columns.js";
import { ledgerTable } from "../../bronze/landing/ledger.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import { tablesOf } from "../../lake/read/releases.js";
import type { TableShape } from "../../schemas/declare/table.js";
import { bronzeTablesOf, GATHERED_TABLES, type Pipeline } from "../define/pipeline.js";
import { buildTable, emptyTable } from "./build-table.js";
import type { BuildContext } from "./context.js";
import { fingerprintOf, type Standing, standingOf } from "./fingerprint.js";

/** Brings the wording of every table, and the tables that no SQL builds, in line with their declarations. */
export async function applyDeclarations(context: BuildContext, pipeline: Pipeline): Promise<void> {
  const { draft, shapes } = context;
  const standing = (table: TableShape): Standing => standingOf(draft.fingerprint(table.name), table, context.variables);
  const unbuilt = [...GATHERED_TABLES, ...(pipeline.writtenTables ?? [])];

  for (const table of [ledgerTable, ...bronzeTablesOf(pipeline)].filter((each) => standing(each) !== "current")) {
    const state = await draft.state(table.name);
    const next = { ...table, columns: widenColumns(table, state?.columns), files: state?.files ?? [] };
    await draft.put(table.name, next, { fingerprint: fingerprintOf(table, context.variables) });
  }
  for (const table of [...pipeline.tables, ...unbuilt].filter((each) => standing(each) === "reworded")) {
    const files = (await draft.state(table.name))?.files ?? [];
    await draft.put(table.name, { ...table, files }, { fingerprint: fingerprintOf(table, context.variables) });
  }

  for (const table of unbuilt.filter((each) => standing(each) === "stale")) {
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
