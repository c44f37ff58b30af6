import { nameList } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { EVERY_CELL_READ } from "../../schemas/declare/lost-cells.js";
import type { Screen, Table } from "../../schemas/declare/table.js";
import type { CheckResult } from "./checks.js";

/** Where the source rows of a screened table went. */
export interface Balance {
  readonly rowsIn: number;
  readonly kept: number;
  readonly duplicates: number;
  readonly quarantined: number;
  /** Rows with a cell that could not be used. */
  readonly withLostCells: number;
}

/** Counts from `screened` and the source, apart from the query that chooses the kept rows. */
export async function countBalance(db: Database, table: Table, screen: Screen, kept: number): Promise<Balance> {
  const mayLoseCells = table.checks.some(({ name }) => name === EVERY_CELL_READ);
  const key = nameList(table.key.length > 0 ? table.key : Object.keys(table.columns));
  const count = (identity: string): Promise<Balance> =>
    db.row<Balance>(
      `select (select count(*) from ${screen.source}) as "rowsIn", ${kept} as kept, count(reject_reason) as quarantined,
        ${screen.keepsRepeats ? "0" : `count(*) - count(reject_reason) - count(distinct ${identity}) filter (reject_reason is null)`} as duplicates,
        ${mayLoseCells ? "count(*) filter (lost_cells <> '')" : "0"} as "withLostCells"
      from screened`,
    );
  // Hashes take a fraction of the memory of whole keys. Two that collide upset the balance, which is then counted exactly.
  const quick = await count(`hash(${key})`);
  return checkBalance(table.name, quick).passed ? quick : count(`row(${key})`);
}

export function checkBalance(table: string, { rowsIn, kept, duplicates, quarantined }: Balance): CheckResult {
  const unexplained = Math.abs(rowsIn - kept - duplicates - quarantined);
  return {
    table_name: table,
    check_name: "rows in = kept + duplicates + quarantined",
    severity: "block",
    passed: unexplained === 0,
    failing_rows: unexplained,
    detail: JSON.stringify({ rows_in: rowsIn, kept, duplicates, quarantined }),
  };
}
