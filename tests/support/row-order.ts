import { join } from "node:path";
import { literal } from "../../common/sql-text.js";
import { digestOf, selectTyped } from "../../lake/commit/stage-rows.js";
import { Database } from "../../lake/duckdb/database.js";

/**
 * Runs each table's SQL on the lake's rows in a shuffled order, and again in the reverse of it, so that any two rows
 * that tie come once each way. Returns the names of the tables that gave different rows.
 */
export async function dependOnRowOrder(dir, tables, variables = { min_lap_s: 60 }) {
  const db = await Database.open();
  try {
    await db.run(`set threads = 1; attach ${literal(join(dir, "f1.duckdb"))} as lake (read_only)`);
    for (const [name, value] of Object.entries(variables)) await db.run(`set variable ${name} = ${literal(value)}`);
    for (const layer of ["bronze", "silver", "gold"]) await db.run(`create schema ${layer}`);
    await shuffleInputs(db, tables, "asc");
    for (const macros of new Set(tables.flatMap((table) => table.macros ?? []))) await db.run(macros);
    const one = await digestsOf(db, tables);
    await shuffleInputs(db, tables, "desc");
    const other = await digestsOf(db, tables);
    return tables.filter((_, at) => one[at] !== other[at]).map(({ name }) => name);
  } finally {
    db.close();
  }
}

async function shuffleInputs(db, tables, direction) {
  for (const input of new Set(tables.flatMap((table) => table.inputs))) {
    await db.run(`create or replace table ${input} as from lake.${input} as t order by hash(t) ${direction}`);
  }
}

async function digestsOf(db, tables) {
  const digests = [];
  for (const { screen, columns, sql } of tables) {
    if (screen) await db.run(`create or replace view screened as ${screen.sql}`);
    const { digest } = await db.row(
      `select ${digestOf(Object.keys(columns))} as digest from (${selectTyped(columns, sql)})`,
    );
    digests.push(digest);
  }
  return digests;
}
