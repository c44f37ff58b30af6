// Writes made-up deaths in the layout of Kaggle's files. The same rows, seed and DuckDB give the same file.
import { mkdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { DuckDBInstance } from "@duckdb/node-api";

const USAGE = "Usage: node generate.js FILE.csv [--rows 11640855] [--seed 1]";
const DEATHS_A_MATCH = 90;
/** Each is drawn less often than the one before. */
const CAUSES = `Down and Out,M416,SCAR-L,M16A4,AKM,UMP9,S1897,Mini 14,Kar98k,Punch,S686,SKS,Micro UZI,S12K,Hit by Car,
  Grenade,P1911,P92,Tommy Gun,Vector,M24,P18C,R1895,DP-28,AWM,Groza,VSS,M249,Pan,Mk14,Crossbow,AUG,Win94,Machete,Sickle,
  Crowbar,R45,Uaz,Dacia,Buggy,Motorbike (SideCar),death.WeapSawnoff_C,death.ProjMolotov_DamageField_C`.split(/,\s*/);
const CAUSES_WITHOUT_KILLER = ["Bluezone", "Falling", "Drown", "RedZone"];

/** @type {(text: string) => string} */
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

/** @type {(rows: number, seed: number) => string} */
const deathsSql = (rows, seed) => `
  with lines as (
    -- One line in 5,000 repeats the one before it.
    select if(range % 5000 = 999, range - 1, range) as death from range(${rows})
  ), matches as (
    select range as game,
      case when range % 86 = 5 then null when draw(range, 'map') < 0.19 then 'MIRAMAR' else 'ERANGEL' end as map,
      [96, 48, 27][1 + floor(3 * draw(range, 'mode'))::int] as teams,
      if(map = 'MIRAMAR', 1950, 1750) + 300 * draw(range, 'length') as length_s,
      left(translate(to_base64(unhex(sha256('a${seed}' || range) || md5('b${seed}' || range))), '+/', '-_'), 64) as match_id
    from range(${Math.ceil(rows / DEATHS_A_MATCH)})
  ), moments as (
    select death, death // ${DEATHS_A_MATCH} as game, draw(death, 'progress') as progress,
      draw(death, 'killer') < 0.94 as has_killer,
      -- Players gather in a few towns at first, and in the closing circle later.
      floor(30 * draw(death, 'town') ** 2)::int as town,
      (15000 + 150000 * draw(death, 'spread') ** 3) * sqrt(-ln(1 - draw(death, 'radius'))) as radius,
      2 * pi() * draw(death, 'angle') as angle
    from lines
  ), deaths as (
    select *,
      greatest(2, ceil(teams * (1 - progress) * (0.8 + 0.2 * draw(death, 'team')))) as victim_placement,
      100000 + 600000 * draw(town, coalesce(map, '') || 'x') + radius * cos(angle) as x,
      100000 + 600000 * draw(town, coalesce(map, '') || 'y') + radius * sin(angle) as y,
      draw(death, 'located') > 0.02 as is_located
    from moments join matches using (game)
  )
  select
    if(has_killer, [${CAUSES.map(quoted)}][1 + floor(-6 * ln(1 - draw(death, 'cause')))::int % ${CAUSES.length}],
      [${CAUSES_WITHOUT_KILLER.map(quoted)}][1 + floor(4 * draw(death, 'cause') ** 4)::int]) as killed_by,
    if(has_killer, player(game * ${DEATHS_A_MATCH} + floor(40 * draw(death, 'who'))::int), null) as killer_name,
    if(has_killer, 1 + floor(victim_placement * draw(death, 'rank') ** 1.5), null) as killer_placement,
    if(has_killer, round(x + 6000 * (draw(death, 'dx') - 0.5), 1), null) as killer_position_x,
    if(has_killer, round(y + 6000 * (draw(death, 'dy') - 0.5), 1), null) as killer_position_y,
    map, match_id,
    if(death % 20000 = 1500, -1, (70 + (length_s - 70) * progress ** 1.8)::int) as time,
    player(death) as victim_name,
    if(draw(death, 'placed') > 0.02, victim_placement, null) as victim_placement,
    if(is_located, round(x, 1), 0) as victim_position_x,
    if(is_located, round(y, 1), 0) as victim_position_y
  from deaths`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rows: { type: "string", default: "11640855" }, seed: { type: "string", default: "1" } },
});
const [path] = positionals;
if (!path || !/^[1-9]\d*$/.test(values.rows) || !/^\d+$/.test(values.seed)) {
  console.error(USAGE);
  process.exit(2);
}
const seed = Number(values.seed);
mkdirSync(dirname(path), { recursive: true });
// One thread keeps the lines in the same order on every machine.
const db = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
await db.run(`
  create macro draw(n, purpose) as (hash(hash(n::bigint, purpose, ${seed})) >> 11)::bigint / 2 ** 53;
  create macro player(n) as
    if(draw(n, 'known') < 0.01, '#unknown', 'p' || left(hex(hash(n, ${seed})), 6 + (n % 9)::int));
  copy (${deathsSql(Number(values.rows), seed)}) to ${quoted(`${path}.partial`)} (format csv, header)`);
renameSync(`${path}.partial`, path);
console.error(`Wrote ${values.rows} made-up deaths to ${path}.`);
