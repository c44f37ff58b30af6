import { readFileSync } from "node:fs";
import { afterAll } from "vitest";
import { literal } from "../../common/sql-text.js";
import { Database } from "../../lake/duckdb/database.js";

const typed = (value) => {
  if (value instanceof Date) return `${literal(value.toISOString())}::timestamptz`;
  return typeof value === "number" ? `${value}::${Number.isInteger(value) ? "bigint" : "double"}` : literal(value);
};

/**
 * Gives a function that runs one of a table's steps alone, and returns its rows in order. It takes the rows of each
 * step or table that the step reads. `setUp` is SQL to run first, such as the table's macros.
 * A column that some rows leave out is null in them, and `common` is in every row
 * that does not set it to `undefined`.
 *
 *   const run = await stepsOf(folder, { common: { session_key: 1 } });
 *   await run("running_order", { line_crossings: [{ driver_number: 1, end_ms: 90000 }] });
 */
export async function stepsOf(folder, { setUp = [], common = {} }) {
  const db = await Database.open();
  afterAll(() => db.close());
  await db.run(["set threads = 1", "create schema silver", ...setUp].join(";\n"));
  const select = (row) => {
    const columns = Object.entries({ ...common, ...row }).filter(([, value]) => value !== undefined);
    return `select ${columns.map(([name, value]) => `${typed(value)} as ${name}`).join(", ")}`;
  };
  return async (step, given) => {
    for (const [name, rows] of Object.entries(given)) {
      await db.run(`create or replace view ${name} as ${rows.map(select).join(" union all by name ")}`);
    }
    const rows = await db.rows(`from (${readFileSync(new URL(`${step}.sql`, folder), "utf8")}) order by all`);
    for (const name of Object.keys(given)) await db.run(`drop view ${name}`);
    return rows;
  };
}

/** Rows from a line of column names and a list of values for each row. */
export function table(columns, ...rows) {
  return rows.map((values) => Object.fromEntries(columns.split(" ").map((name, at) => [name, values[at]])));
}
