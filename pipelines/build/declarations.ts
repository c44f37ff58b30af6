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
  const lost = tablesOf(draft.base.release).filter(
    (name) =>
      !shapes.has(name) && !name.startsWith("bronze.") && !pipeline.setAside?.some(({ table }) => table === name),
  );
  for (const name of lost) {
    const state = await draft.state(name);
    if (state) await draft.put(name, { ...state, files: [] }, { retired: true, fingerprint: undefined });
  }
  if (lost.length === 0) return;
  context.log.warn(
    { step: "retire", tables: lost },
    `Removing ${lost.join(", ")}, which this pipeline does not declare. ` +
      `Release ${draft.base.release?.release} still has the rows (--as-of), and the earlier --pipeline builds them again.`,
  );
}

/** A table that is set aside misses this release's changes, so once mended it must be built whole. */
export async function markSetAside({ draft, shapes }: BuildContext, { setAside = [] }: Pipeline): Promise<void> {
  if (draft.revisions.size === 0) return;
  for (const { table } of setAside) {
    const state = table && !shapes.has(table) && draft.fingerprint(table) && (await draft.state(table));
    if (state) await draft.put(table, state, { fingerprint: undefined });
  }
}
