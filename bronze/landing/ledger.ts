import { isOneOf } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { selectObjects } from "../../lake/commit/stage-rows.js";
import { partitionTag } from "../../lake/delta/table-state.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { describeStagedFile, writeParquet } from "../../lake/store/staging.js";
import { column } from "../../schemas/declare/column.js";
import { defineShape, type TableName } from "../../schemas/declare/table.js";

export type LoadStatus = "current" | "superseded" | "held" | "withdrawn" | "set_aside";

export type LedgerEntry = {
  readonly load_id: string;
  readonly table_name: TableName;
  readonly slice: string;
  readonly status: LoadStatus;
  readonly row_count: number;
  readonly source_url: string;
  readonly source_version: string | null;
  readonly ingested_at: string;
  readonly used_with?: readonly string[] | null;
};

export const ledgerTable = defineShape("bronze", {
  name: "bronze.loads",
  description: "The ledger of what was fetched or imported, and which version Silver reads.",
  grain: "version of a slice of a source",
  key: ["load_id"],
  columns: {
    load_id: column.text("Id of the load, stamped on each of its rows."),
    table_name: column.text("The Bronze table that holds the rows."),
    slice: column.text("What the load covers: a session key, a season or a file."),
    status: column.text(
      "`current` (Silver reads it), `superseded`, `held` (it lost much of the current version), `withdrawn` (rolled back) or `set_aside` (the other files have since renumbered its ids).",
    ),
    row_count: column.bigint("Rows in the load. Zero means the source was asked and had nothing."),
    source_url: column.text("Where the rows came from."),
    source_version: column.text(
      "The source's own version label, where it has one. For a file imported with `--as`, its columns as JSON.",
    ),
    ingested_at: column.timestamp("When the rows were fetched or read."),
    used_with: column.textList("For a load that was set aside, the loads whose ids it shares."),
  },
});

/** Oldest first. */
export async function readLedger(snapshot: Snapshot): Promise<LedgerEntry[]> {
  if (!snapshot.release?.tables[ledgerTable.name]) return [];
  // Every command that writes reads it all, and one JSON text is far quicker to fetch than thousands of rows.
  const { entries } = await snapshot.db.row<{ entries: string | null }>(
    `select to_json(list(entry order by ingested_at, load_id)) as entries
    from (
      select * replace (strftime(make_timestamp(epoch_us(ingested_at)), '%Y-%m-%dT%H:%M:%S.%gZ') as ingested_at)
      from (${await snapshot.select(ledgerTable.name)})
    ) as entry`,
  );
  return JSON.parse(entries ?? "[]");
}

export async function stageLedger(draft: Draft, entries: readonly LedgerEntry[]): Promise<void> {
  const { columns } = ledgerTable;
  const path = draft.staging.path("parquet");
  const rows = await writeParquet(draft.db, await selectObjects(draft.staging, columns, entries), path);
  const file = await describeStagedFile(path, {
    partition: partitionTag(null),
    rows,
    width: Object.keys(columns).length,
  });
  await draft.put(ledgerTable.name, { ...ledgerTable, files: [file] });
}

/** Narrows a query of a Bronze table to the current version of each slice. */
export function onlyCurrent(select: string, table: string, ledger: readonly LedgerEntry[]): string {
  const others = ledger.filter((load) => load.table_name === table && load.status !== "current" && load.row_count > 0);
  if (others.length === 0) return select;
  return `select * from (${select}) where not ${isOneOf(
    "load_id",
    others.map((load) => load.load_id),
  )}`;
}

/** Gives a query for the current rows of any table in a snapshot or a draft. */
export function selectCurrent(
  snapshot: Pick<Snapshot, "select">,
  ledger: readonly LedgerEntry[],
): (table: TableName) => Promise<string> {
  return async (table) => onlyCurrent(await snapshot.select(table), table, ledger);
}
