import { equalsAny, literal, quoteName, readParquet } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { selectTyped } from "../../lake/commit/stage-rows.js";
import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable, type Table } from "../../schemas/declare/table.js";
import type { Scope } from "./plan.js";

export const quarantineTable = defineWrittenTable({
  name: "silver.quarantine",
  description: "Current Bronze rows that Silver could not use, with the reason.",
  grain: "rejected row",
  key: [],
  columns: {
    table_name: column.text("The Silver table that the row was meant for."),
    reason: column.text("Why it could not be used."),
    source_row: column.text("The Bronze row as JSON."),
    source_url: column.text("Where the row came from."),
    load_id: column.text("The load that brought it."),
    rebuild_key: column.text("The row's value of the column that its table is rebuilt by, such as the session key."),
  },
});

/** What one table's build rejected, in place of what earlier builds rejected in the same scope. */
export interface Rejects {
  readonly table: string;
  readonly scope: Scope;
  readonly path?: string;
}

/** A query over the view `screened`. */
export function selectRejects({ name, rebuildBy }: Table): string {
  return selectTyped(
    quarantineTable.columns,
    `select ${literal(name)} as table_name, reject_reason as reason, source_row, source_url, load_id,
      ${rebuildBy ? quoteName(rebuildBy) : "null"} as rebuild_key
    from screened where reject_reason is not null`,
  );
}

/** The whole quarantine after these builds. Rows of tables that are gone go too. */
export async function selectQuarantine(
  draft: Draft,
  screened: readonly Table[],
  rejects: readonly Rejects[],
): Promise<string> {
  const stillCounts = screened.map(({ name, columns }) => {
    const scope = rejects.find(({ table }) => table === name)?.scope;
    if (scope === "all") return "false";
    const rebuilt = scope
      ? equalsAny(`try_cast(rebuild_key as ${columns[scope.column]?.type})`, scope.values)
      : "false";
    return `(table_name = ${literal(name)} and not ${rebuilt})`;
  });
  const paths = rejects.flatMap(({ path }) => path ?? []);
  const earlier = `from (${await draft.select(quarantineTable.name)}) where ${stillCounts.join(" or ") || "false"}`;
  return paths.length > 0 ? `${earlier} union all from ${readParquet(paths)}` : earlier;
}
