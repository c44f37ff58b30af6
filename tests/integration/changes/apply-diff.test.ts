import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import fc from "fast-check";
import { expect, test } from "vitest";
import { register } from "../../../dist/jobs/diff.js";
import { LakeWriter } from "../../../dist/lake/commit/writer.js";
import { describeStagedFile, writeParquet } from "../../../dist/lake/store/staging.js";
import { scratchDir } from "../../support/scratch.js";
import { reading } from "../../support/toy-upkeep.js";

const PIPELINE = join(import.meta.dirname, "../../interop/toy-pipeline.js");
/** The pipeline declares a key for the first two, which the rows here sometimes break. */
const KEYS = { "gold.sensors": ["sensor"], "silver.readings": ["sensor", "tick"], "gold.loose": [] };
const VALUES = {
  INTEGER: ["1", "2", "3", "null"],
  BIGINT: ["1", "9007199254740993", "9007199254740992", "null"],
  DOUBLE: ["1", "1.4", "'nan'", "'inf'", "0.30000000000000004", "0.3", "null"],
  VARCHAR: ["'1'", "'01'", "''", "'Pérez'", "'perez'", "'it''s \"x\"'", "null"],
  BOOLEAN: ["true", "false", "null"],
  DATE: ["'2025-07-06'", "null"],
  TIMESTAMPTZ: ["'2025-07-06 00:00:00Z'", "'2025-07-06 00:00:00.000001Z'", "null"],
  "DOUBLE[]": ["[]", "[null]", "[1, 'nan'::double]", "[1]", "null"],
  "VARCHAR[]": ["[]", "['1']", "['a, b']", "['a', 'b']", "null"],
};
const RELEASES = 5;

const anyType = fc.constantFrom(...Object.keys(VALUES));
const keyType = fc.constantFrom("INTEGER", "INTEGER", "INTEGER", "DOUBLE", "VARCHAR");
/** Some names are the diff's own, or those of its SQL. */
const shape = fc.record(
  { sensor: keyType, tick: keyType, change: anyType, before_1: anyType, place: anyType },
  { requiredKeys: ["sensor"] },
);
/** A row is the place of each cell in `VALUES`. Most are one of a few, so that releases share rows and repeat them. */
const usualRow = fc.constantFrom([0, 0, 0, 0, 0], [1, 3, -1, 2, -1], [2, 1, 2, -1, 2], [-1, -1, 3, 3, 3]);
const editedRow = fc.tuple(usualRow, fc.nat(4), fc.nat(41)).map(([row, at, pick]) => row.with(at, pick));
const picks = fc.array(fc.oneof(usualRow, usualRow, editedRow), { maxLength: 8 });
const often = fc.constantFrom(true, true, false);
const step = fc.record({
  isDropped: fc.constantFrom(false, false, false, false, false, true),
  keepsShape: often,
  hasUniqueKey: fc.constantFrom(true, true, true, false),
  shape,
  files: fc.tuple(fc.option(picks, { freq: 3 }), fc.option(picks, { freq: 3 })),
});
const histories = fc.array(fc.tuple(step, step, step), { minLength: RELEASES, maxLength: RELEASES });

/** Each table has two files, which part its sensors between them. A file without new rows stays, if its columns do. */
async function publish(draft, table, { isDropped, keepsShape, hasUniqueKey, shape, files: contents }) {
  const stored = await draft.state(table);
  const fresh = Object.fromEntries(Object.entries(shape).map(([name, type]) => [name, { type, description: "" }]));
  const columns = keepsShape && stored ? stored.columns : fresh;
  const files = [];
  for (const [part, rows] of contents.entries()) {
    const kept = stored?.files.filter(({ partition }) => partition === String(part));
    if (!rows && columns === stored?.columns) files.push(...kept);
    if (!rows?.length) continue;
    const selects = rows.map((row) =>
      Object.entries(columns).map(([name, { type }], at) => {
        const pool = name === "sensor" ? VALUES[type].filter((_, each) => each % 2 === part) : VALUES[type];
        return `(${pool.at(row[at] % pool.length)})::${type} as ${name}`;
      }),
    );
    const key = KEYS[table].filter((name) => columns[name]);
    const repeats = hasUniqueKey && key.length > 0 ? `distinct on (${key})` : "";
    const sql = `select ${repeats} * from (select ${selects.join(" union all select ")}) order by all`;
    const path = draft.staging.path("parquet");
    const count = await writeParquet(draft.db, sql, path);
    files.push(await describeStagedFile(path, { partition: String(part), rows: count, width: selects[0].length }));
  }
  await draft.put(table, { description: "", columns, files }, { retired: isDropped || undefined });
}

async function lakeOf(history) {
  const dir = scratchDir();
  const author = { run_id: "test", command: "test" };
  const writer = await LakeWriter.open(dir, { author, claim: () => ({ pipeline: "toy" }) });
  for (const steps of history) {
    await writer.transact(async (draft) => {
      for (const [at, table] of Object.keys(KEYS).entries()) await publish(draft, table, steps[at]);
    });
  }
  await writer.close();
  return dir;
}

async function diff(dir, ...words) {
  const [program, output] = [
    new Command().option("--dir <dir>").option("--pipeline <path>"),
    join(scratchDir(), "a.json"),
  ];
  register(program);
  await program.parseAsync(["diff", ...words, "--dir", dir, "--pipeline", PIPELINE, "-o", output], { from: "user" });
  return JSON.parse(readFileSync(output, "utf8"));
}

/** A table's rows, as they are and as cast to `types`. A column that it lacks is null. */
function read(dir, asOf, table, types = {}) {
  return reading(
    dir,
    async (reader) => {
      if (reader.release.tables[table].retired) return { types: {}, rows: [] };
      const own = Object.fromEntries(
        Object.entries((await reader.shapeOf(table)).columns).map(([n, c]) => [n, c.type]),
      );
      const casts = Object.entries({ ...own, ...types }).map(
        ([name, type]) => `${name}: try_cast(${own[name] ? name : "null"} as ${type})`,
      );
      return { types: own, rows: await reader.rows(`select t as stored, {${casts}} as recast from ${table} as t`) };
    },
    { asOf },
  );
}

/** It holds the diff to what it says of the older rows, and to naming nothing that did not change. */
function apply(lines, older, types) {
  const rows = [...older.rows];
  const has = (row, values) => Object.entries(values).every(([name, value]) => isDeepStrictEqual(row[name], value));
  const of = (kind) => lines.filter(({ change }) => change === kind);
  const keyOf = ({ change, column, before, after, ...key }) => key;
  for (const line of of("removed")) {
    const at = rows.findIndex(({ stored }) => isDeepStrictEqual(stored, { ...keyOf(line), ...line.before }));
    expect(at, JSON.stringify(line)).not.toBe(-1);
    rows.splice(at, 1);
  }
  for (const line of of("changed")) {
    const [row, ...others] = rows.filter(({ recast }) => has(recast, keyOf(line)));
    expect([row.stored[line.column] ?? null, others]).toEqual([line.before, []]);
    if (older.types[line.column] === types[line.column]) expect(line.after).not.toEqual(line.before);
    row.recast[line.column] = line.after;
  }
  const added = of("added").map((line) => ({ ...keyOf(line), ...line.after }));
  if (isDeepStrictEqual(older.types, types)) {
    for (const line of of("removed")) expect(added).not.toContainEqual({ ...keyOf(line), ...line.before });
  }
  // A dropped column's values must each have been changed to null.
  const kept = rows.map(({ recast }) =>
    Object.entries(recast).filter(([name, value]) => types[name] || value !== null),
  );
  return [...kept.map(Object.fromEntries), ...added];
}

const sorted = (rows) => rows.map((row) => JSON.stringify(Object.entries(row).sort())).sort();

function countsOf(lines) {
  const count = (kind) => lines.filter(({ change }) => change === kind).length;
  const changed = lines.filter(({ change }) => change === "changed").map(({ column, before, after, ...key }) => key);
  return { added: count("added"), removed: count("removed"), changed: new Set(sorted(changed)).size };
}

test("applying a diff to the release that it is from gives the other, and the summary counts the same rows", async () => {
  const seen = new Set();
  const holds = async (history) => {
    const dir = await lakeOf(history);
    for (const [from, to] of ["12", "23", "43", "45", "51"]) {
      const summary = await diff(dir, from, to);
      for (const table of Object.keys(KEYS)) {
        const newer = await read(dir, to, table);
        const older = await read(dir, from, table, newer.types);
        if (!older.types.sensor && !newer.types.sensor) continue;
        const lines = await diff(dir, from, to, table);
        expect(sorted(apply(lines, older, newer.types))).toEqual(sorted(newer.rows.map(({ stored }) => stored)));
        const listed = summary.find((each) => each.table === table);
        expect(listed ?? countsOf([])).toMatchObject(countsOf(lines));
        for (const { change } of lines) seen.add(change);
        for (const note of listed?.note?.match(/(new|dropped) (table|column)|from/g) ?? []) seen.add(note);
      }
    }
  };
  await fc.assert(fc.asyncProperty(histories, holds), {
    seed: 29,
    numRuns: 4,
    endOnFailure: true,
  });
  const kinds = ["added", "changed", "dropped column", "dropped table", "from", "new column", "new table", "removed"];
  expect([...seen].sort()).toEqual(kinds);
});
