// Writes made-up collisions in the layout of Kaggle's database. The same rows and seed always give the same table.
import { mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import sqlite from "node-sqlite3-wasm";
import { Chance } from "./made-up/chance.js";
import { crash, moment, place } from "./made-up/parts.js";

const USAGE = "Usage: node generate.js FILE.sqlite [--rows 9172565] [--seed 1]";
/** SQLite combines pools of places, moments and crashes much faster than JavaScript could insert whole rows. */
const POOLS = [
  { name: "places", make: place, size: 50_021 },
  { name: "moments", make: moment, size: 50_023 },
  { name: "crashes", make: crash, size: 100_003 },
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rows: { type: "string", default: "9172565" }, seed: { type: "string", default: "1" } },
});
const [path] = positionals;
if (!path || !/^[1-9]\d*$/.test(values.rows) || !/^\d+$/.test(values.seed)) {
  console.error(USAGE);
  process.exit(2);
}
const rows = Number(values.rows);
const chance = new Chance(Number(values.seed));
const partial = `${path}.partial`;
mkdirSync(dirname(path), { recursive: true });
for (const leftOver of [partial, `${partial}.lock`]) rmSync(leftOver, { force: true, recursive: true });

const db = new sqlite.Database(partial);
db.exec("pragma journal_mode = off; pragma synchronous = off; attach ':memory:' as pools; begin");
db.exec(readFileSync(new URL("made-up/collisions.sql", import.meta.url), "utf8"));
for (const { name, make, size } of POOLS) {
  const columns = Object.keys(make(chance));
  db.exec(`create table pools.${name} (${columns})`);
  const insert = db.prepare(`insert into ${name} values (${columns.map(() => "?")})`);
  for (let row = 0; row < Math.min(size, rows); row++) insert.run(Object.values(make(chance)));
  insert.finalize();
}
// The sizes are primes, so no combination repeats. Ids are unique but not in order.
const columns = db.all("select name from pragma_table_info('collisions')").map(({ name }) => name);
db.exec(`
  with recursive numbers(n) as (select 0 union all select n + 1 from numbers where n + 1 < ${rows}),
  cases as (select n, printf('%07d', n * 7919 % 99999989) as case_id from numbers)
  insert into collisions select ${columns} from cases
  ${POOLS.map(({ name, size }) => `cross join ${name} on ${name}.rowid = 1 + n % ${size}`).join(" ")};
  commit`);
db.close();
renameSync(partial, path);
console.error(`Wrote ${rows} made-up collisions to ${path}.`);
