import { type Columns, column } from "./column.js";
import { defineShape, type TableShape } from "./table.js";

/** Landing stamps these on every Bronze row. */
export const LINEAGE_COLUMNS: Columns = {
  load_id: column.text("The load that brought the row. `bronze.loads` says whether it is the current version."),
  source_url: column.text("Where the row came from."),
  ingested_at: column.timestamp("When the row was fetched or read."),
};

export interface BronzeDeclaration {
  readonly name: `bronze.${string}`;
  readonly description: string;
  /** The source's known fields, which exist even while the table is empty. Others are added as they arrive. */
  readonly columns: Columns;
  readonly partitionBy?: string;
  readonly caveats?: readonly string[];
}

export function defineBronzeTable(declaration: BronzeDeclaration): TableShape {
  return defineShape("bronze", {
    ...declaration,
    grain: "source row and version",
    key: [],
    columns: { ...declaration.columns, ...LINEAGE_COLUMNS },
  });
}
