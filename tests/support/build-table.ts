import { literal, quoteName } from "../../common/sql-text.js";
import { Database } from "../../lake/duckdb/database.js";

/**
 * Runs tables' SQL on a few rows, in the order given, and returns each table's rows sorted by key.
 * `given` pairs a declaration with its rows; columns left out are null. A failed blocking check throws.
 *
 *   const built = await buildTables([enrichedLaps], [[laps, [{ lap_number: 1 }]], [drivers, []]]);
 *   built["silver.enriched_laps"]; built.rejected; built.warnings
 */
export async function buildTables(tables, given, variables = { min_lap_s: 60 }) {
  const db = await Database.open();
  try {
    await db.run("create schema bronze; create schema silver; create schema gold");
    for (const [name, value] of Object.entries(variables)) await db.run(`set variable ${name} = ${literal(value)}`);
    for (const [shape, rows] of given) await fill(db, shape, rows);
    const built = { rejected: [], warnings: [] };
    for (const table of tables) built[table.name] = await build(db, table, built);
    return built;
  } finally {
    db.close();
  }
}

async function fill(db, { name, columns }, rows) {
  const unknown = rows.flatMap(Object.keys).find((field) => !(field in columns));
  if (unknown) throw new Error(`${name} has no column ${unknown}`);
  const structure = JSON.stringify([Object.fromEntries(Object.entries(columns).map(([n, { type }]) => [n, type]))]);
  await db.run(
    `create table ${name} as select r.* from (select unnest(from_json_strict($1, ${literal(structure)})) as r)`,
    [
      JSON.stringify(
        rows.map((row) => ({ ...Object.fromEntries(Object.keys(columns).map((n) => [n, null])), ...row })),
      ),
    ],
  );
}

async function build(db, table, { rejected, warnings }) {
  if (table.screen) {
    await db.run(`create or replace view screened as ${table.screen.sql}`);
    rejected.push(...(await db.rows("select reject_reason, source_row from screened where reject_reason is not null")));
  }
  const casts = Object.entries(table.columns).map(([n, { type }]) => `${quoteName(n)}::${type} as ${quoteName(n)}`);
  await db.run(`create table ${table.name} as select ${casts} from (\n${table.sql}\n);
    create or replace view built as from ${table.name}`);
  const key = table.key.map(quoteName).join(", ");
  const required = Object.keys(table.columns).filter((n) => table.columns[n].required || table.key.includes(n));
  const checks = [
    ...(key ? [{ name: "unique key", sql: `select ${key} from built group by all having count(*) > 1` }] : []),
    ...required.map((n) => ({ name: `${n} is not null`, sql: `from built where ${quoteName(n)} is null` })),
    ...table.checks,
  ];
  for (const { name, sql, severity } of checks) {
    const [offender] = await db.rows(sql);
    if (offender && severity === "warn") warnings.push(name);
    else if (offender) throw new Error(`${table.name} failed "${name}": ${JSON.stringify(offender)}`);
  }
  return db.rows(`from built order by ${key || "all"}`);
}
