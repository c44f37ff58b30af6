import { column } from "../schemas/column.js";
import { defineWrittenTable, type TableName } from "../schemas/table.js";

export type LoadStatus = "current" | "superseded" | "held" | "withdrawn";

export type LedgerEntry = {
  readonly load_id: string;
  readonly table_name: TableName;
  readonly slice: string;
  readonly status: LoadStatus;
  readonly row_count: number;
  readonly source_url: string;
  readonly source_version: string | null;
  readonly ingested_at: string;
};

export const ledgerTable = defineWrittenTable({
  name: "bronze.loads",
  description: "The ledger of what was fetched or imported, and which version Silver reads.",
  grain: "version of a slice of a source",
  key: ["load_id"],
  columns: {
    load_id: column.text("Id of the load, stamped on each of its rows."),
    table_name: column.text("The Bronze table that holds the rows."),
    slice: column.text("What the load covers: a session key, a season or a file."),
    status: column.text(
      "`current` (Silver reads it), `superseded`, `held` (it lost much of the current version) or `withdrawn` (rolled back).",
    ),
    row_count: column.bigint("Rows in the load. Zero means the source was asked and had nothing."),
    source_url: column.text("Where the rows came from."),
    source_version: column.text("The source's own version label, where it has one."),
    ingested_at: column.timestamp("When the rows were fetched or read."),
  },
});
