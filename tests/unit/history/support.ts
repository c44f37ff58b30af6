import { ERGAST } from "../../../schemas/ergast/files.js";
import { buildTables } from "../../support/build-table.js";
import { FORMULA1_TABLES, tablesIn } from "../../support/tables.js";

const SHAPES = [...FORMULA1_TABLES, ...Object.values(ERGAST)];
const GIVEN_TABLES = tablesIn("silver/openf1", "silver/f1db", "gold/sessions");
const HISTORY_TABLES = FORMULA1_TABLES.filter((table) => !GIVEN_TABLES.includes(table));

/**
 * Builds the named tables of the history and whatever lies between them and `given`, which maps table names to rows.
 * A typed source table that is given neither itself nor as Bronze is empty.
 */
export function buildHistory(targets, given) {
  const tables = new Set();
  const inputs = new Map();
  const visit = (name) => {
    const shape = SHAPES.find((each) => each.name === name);
    const isBuilt = HISTORY_TABLES.includes(shape) && (!shape.screen || shape.screen.source in given);
    if (name in given || !isBuilt) return void inputs.set(shape, given[name] ?? []);
    shape.inputs.forEach(visit);
    tables.add(shape);
  };
  targets.forEach(visit);
  return buildTables([...tables], [...inputs]);
}

/** Rows from a header line and lines of cells, split at commas. */
export function csv(text) {
  const [header, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index] || null])));
}

export function pick(rows, ...names) {
  return rows.map((row) => (names.length === 1 ? row[names[0]] : names.map((name) => row[name])));
}

/** One race a week from the first of March. Ids run backwards, as nothing may rely on their order. */
export function calendar(season, rounds) {
  return Array.from({ length: rounds }, (_, index) => ({
    race_id: raceId(season, index + 1),
    season,
    round: index + 1,
    race_date: new Date(Date.UTC(season, 2, 1 + 7 * index)).toISOString().slice(0, 10),
    circuit_id: 1 + (index % 2),
  }));
}

export function raceId(season, round) {
  return 300_000 - season * 100 - round;
}

/** Results for drivers in finishing order. Drivers 1 and 2 are team 1, 3 and 4 team 2, and so on. */
export function finish(season, round, order, points = [25, 18, 15, 12]) {
  return order.map((driver_id, index) => ({
    result_id: raceId(season, round) * 100 + index,
    race_id: raceId(season, round),
    driver_id,
    constructor_id: Math.ceil(driver_id / 2),
    driver_number: driver_id,
    grid_position: driver_id,
    position: index + 1,
    position_order: index + 1,
    points: points[index] ?? 0,
    laps_completed: 50,
    is_start: true,
  }));
}
