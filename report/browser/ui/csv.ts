import type { Dataset } from "../../page-data.js";

export type Table = Pick<Dataset, "columns" | "rows">;

/** Rows that have the column `key` gain these `columns`, from the row of `from` with the same key. */
export interface Names {
  readonly key: string;
  readonly columns: readonly string[];
  readonly from: Table;
}
