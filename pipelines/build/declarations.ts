import { widenColumns } from "../../bronze/landing/columns.js";
import { selectFiles } from "../../lake/delta/table-state.js";
import { tablesOf } from "../../lake/read/releases.js";
import { isSqlTable, type TableShape } from "../../schemas/declare/table.js";
import { GATHERED_TABLES } from "../define/pipeline.js";
import { emptyTable, replaceRows } from "./build-table.js";
import type { BuildContext } from "./context.js";
import { compareFingerprint, fingerprintOf } from "./fingerprint.js";
import { attemptOf } from "./stale-tables.js";

/** Brings the draft in line with the declarations, as far as that takes no table's SQL. Returns the tables that do need it. */
export async function applyDeclarations(context: BuildContext): Promise<string[]> {
  const { draft, tables, variables } = context;
  const outdated: string[] = [];
  let isRedeclared = await retireUndeclared(context);
  for (const table of tables.values()) {
    const stored = compareFingerprint(draft.fingerprint(table.name), table, variables);
    const stale = draft.stale.get(table.name);
    if (isSqlTable(table) && (stale || stored === "outdated")) {
      if (stale?.attempt === attemptOf(context, table)) continue;
      outdated.push(table.name);
      isRedeclared ||= stored === "outdated";
    } else if (stored !== "current") {
      await (stored === "reworded" || table.kind === "bronze" ? relabel(context, table) : carryOver(context, table));
    }
  }
  // A table that is gone, or has lost its last warning check, must take its findings with it.
  return isRedeclared ? [...outdated, ...GATHERED_TABLES.map(({ name }) => name)] : outdated;
}

/** Keeps the table's files. Bronze also keeps the fields that a source added by itself. */
async function relabel({ draft, variables }: BuildContext, table: TableShape): Promise<void> {
  const state = await draft.state(table.name);
  const columns = table.kind === "bronze" ? widenColumns(table, state?.columns) : table.columns;
  await draft.put(
    table.name,
    { ...table, columns, files: state?.files ?? [] },
    { fingerprint: fingerprintOf(table, variables) },
  );
}

/** Gives new columns to rows that no SQL can make again. */
async function carryOver(context: BuildContext, table: TableShape): Promise<void> {
  const { draft, pipeline } = context;
  // Rows under a name that gives way may have been a user's. Such a table is filled again by `beforePublish`.
  const isNotKept = pipeline.yieldingNames?.includes(table.name);
  if (isNotKept || draft.rowCount(table.name) === 0) return void (await emptyTable(context, table));
  await replaceRows(
    context,
    table,
    `${selectFiles("", table.columns, [])} union all by name ${await draft.select(table.name)}`,
  );
}

/** A table whose file has an error is still declared: it stays, and is stale. Returns whether any table left. */
async function retireUndeclared({ draft, pipeline, tables, log }: BuildContext): Promise<boolean> {
  const published = tablesOf(draft.base.release);
  const broken = new Map(pipeline.broken?.map(({ table, reason }) => [table as string | undefined, reason]));
  for (const name of draft.stale.keys()) if (!tables.has(name)) draft.stale.delete(name);
  for (const name of published) {
    const reason = broken.get(name);
    if (reason) draft.stale.set(name, { reason });
  }
  // Bronze stays whatever the pipeline says, because it cannot be rebuilt.
  const lost = published.filter((name) => !tables.has(name) && !name.startsWith("bronze.") && !broken.has(name));
  for (const name of lost) {
    const state = await draft.state(name);
    if (state) await draft.put(name, { ...state, files: [] }, { retired: true, fingerprint: undefined });
  }
  if (lost.length === 0) return false;
  log.warn(
    { step: "retire", tables: lost },
    `Removing ${lost.join(", ")}, which this pipeline does not declare. ` +
      `Release ${draft.base.release?.release} still has the rows (--as-of), and the earlier --pipeline builds them again.`,
  );
  return true;
}
