import type { Check } from "../../schemas/declare/check.js";
import { check } from "../../schemas/declare/check.js";
import type { CleanFileColumn } from "../../schemas/declare/files/clean-file-table.js";
import type { TableName } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";

type FileColumns = Record<string, CleanFileColumn>;

const OWNERS = {
  race_id: "silver.races",
  circuit_id: "silver.circuits",
  driver_id: "silver.drivers",
  constructor_id: "silver.constructors",
  status_id: "silver.status",
} as const;

/** Columns of the dictionary, each with the file's column that holds it. */
export function read(fields: Record<string, string>): FileColumns {
  return Object.fromEntries(
    Object.entries(history(...Object.keys(fields))).map(([name, column]) => [name, { ...column, field: fields[name] }]),
  );
}

/** The same, for columns without which a row is of no use and goes to the quarantine. */
export function readRequired(fields: Record<string, string>): FileColumns {
  return Object.fromEntries(
    Object.entries(read(fields)).map(([name, column]) => [name, { ...column, required: true }]),
  );
}

/** Reports ids that their own table lacks, and keeps the rows. A file that was never imported has no orphans. */
export function referring(...ids: (keyof typeof OWNERS)[]): { inputs: TableName[]; checks: Check[] } {
  return {
    inputs: ids.map((id) => OWNERS[id]),
    checks: ids.map((id) => {
      const { name, sql } = check.references([id], OWNERS[id]);
      return { name, sql: `${sql} and exists (from ${OWNERS[id]})`, severity: "warn" };
    }),
  };
}

/** A spreadsheet shows 1:26.572 as 01:26.6, and saves what it shows. */
export function keepsMilliseconds(time: string): Check {
  return {
    name: `${time} has its milliseconds, which saving from a spreadsheet can cut to tenths`,
    sql: `select count(${time}) as times from built having count(${time}) >= 20 and bool_and(${time} % 100 = 0)`,
    severity: "warn",
  };
}
