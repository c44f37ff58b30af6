import type { Database } from "../../lake/duckdb/database.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { ReadOptions } from "./read-options.js";

/** A file's rows under their Bronze names, with what is known about the file. */
export interface StagedCells {
  readonly db: Database;
  /** SQL for the staged rows. */
  readonly from: string;
  readonly table: FileTable;
  readonly separator?: string;
  /** Columns that may show how the file writes numbers, but whose own reading is not open. */
  readonly settledNumbers?: readonly string[];
  readonly options: ReadOptions;
}
