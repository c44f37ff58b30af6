import { type Columns, column } from "./column.js";
import { defineTable, type Table, type TableDeclaration } from "./table.js";

/** Inputs and columns that are left out are taken from the query. */
export type OwnTableDeclaration = Pick<TableDeclaration, "name" | "sql"> & Partial<TableDeclaration>;

/** Declares a Silver or Gold table made by one SQL query. */
export function defineOwnTable(declaration: OwnTableDeclaration): Table {
  const { description = "", key = [], inputs, columns, emptyWithout } = declaration;
  const grain = declaration.grain ?? (String(key).replaceAll(",", " and ") || "row of the query");
  // The declaration is held against its real inputs and columns once those are known.
  const table = defineTable({
    ...declaration,
    description,
    grain,
    key,
    inputs: inputs ?? emptyWithout ?? [],
    columns: columns ?? standInColumns(declaration),
  });
  return {
    ...table,
    kind: "user",
    inputs: inputs ?? [],
    columns: columns ?? {},
    own: { infersInputs: !inputs, infersColumns: !columns },
  };
}

function standInColumns({ key = [], partitionBy, rebuildBy }: OwnTableDeclaration): Columns {
  return Object.fromEntries(
    ["any", key, partitionBy ?? [], rebuildBy ?? []].flat().map((name) => [name, column.text("")]),
  );
}
