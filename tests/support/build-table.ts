import { rmSync } from "node:fs";
import { pino } from "pino";
import { readSettings } from "../../common/settings.js";
import { nameList } from "../../common/sql-text.js";
import { Draft } from "../../lake/commit/draft.js";
import { selectObjects } from "../../lake/commit/stage-rows.js";
import { Database } from "../../lake/duckdb/database.js";
import { Snapshot } from "../../lake/read/snapshot.js";
import { Layout } from "../../lake/store/layout.js";
import { describeStagedFile, Staging, writeParquet } from "../../lake/store/staging.js";
import { executePlan } from "../../pipelines/build/execute.js";
import { NOTHING_QUARANTINED } from "../../pipelines/build/findings.js";
import { GATHERED_TABLES, tablesByName } from "../../pipelines/define/pipeline.js";
import { planFor } from "../../pipelines/run/publish.js";
import { scratchDir } from "./scratch.js";

/**
 * Has the engine plan, build and audit tables from a few rows as a run does, in a draft that is never published, and returns each table's
 * rows sorted by key. `given` pairs a declaration with its rows; columns left out are null. A failed blocking check throws.
 *
 *   const built = await buildTables([enrichedLaps], [[laps, [{ lap_number: 1 }]], [drivers, []]]);
 *   built["silver.enriched_laps"]; built.rejected; built.warnings (names of checks); built.doubts (their rows)
 */
export async function buildTables(tables, given, variables = { min_lap_s: 60 }) {
  const [db, folder] = [await Database.open(), scratchDir()];
  try {
    const draft = new Draft(new Snapshot(db, new Layout(folder), undefined), await Staging.create(folder));
    const inputs = [...GATHERED_TABLES.map((table) => [table, []]), ...given];
    await Promise.all(inputs.map(([shape, rows]) => fill(draft, shape, rows)));
    // What is given stands in for the sources.
    const known = tablesByName({ sources: [], tables });
    const sources = [
      { tables: given.flatMap(([shape]) => (known.has(shape.name) ? [] : { ...shape, kind: "bronze" })) },
    ];
    const pipeline = { name: "test", sources, tables };
    const log = pino({ level: "silent" });
    const context = {
      draft,
      pipeline,
      tables: tablesByName(pipeline),
      settings: readSettings({}),
      variables,
      ledger: [],
      checks: [],
      log,
    };
    await executePlan(
      context,
      planFor(
        context,
        new Map(),
        tables.map(({ name }) => name),
      ),
      new Map(),
    );

    const rowsOf = async ({ name, key }) =>
      draft.rowCount(name) === 0
        ? []
        : db.rows(`from (${await draft.select(name)}) order by ${nameList(key) || "all"}`);
    const [quarantined, failed] = [await rowsOf(GATHERED_TABLES[0]), await rowsOf(GATHERED_TABLES[1])];
    const built = {
      rejected: quarantined.map(({ reason, source_row }) => ({ reject_reason: reason, source_row })),
      warnings: context.checks
        .filter(({ passed, check_name }) => !passed && check_name !== NOTHING_QUARANTINED)
        .map(({ check_name }) => check_name),
      doubts: failed.map(({ failing_row, rebuild_key: _, ...doubt }) => ({ ...JSON.parse(failing_row), ...doubt })),
    };
    for (const table of tables) built[table.name] = await rowsOf(table);
    return built;
  } finally {
    db.close();
    rmSync(folder, { recursive: true });
  }
}

async function fill(draft, shape, rows) {
  const { name, columns } = shape;
  const unknown = rows.flatMap(Object.keys).find((field) => !(field in columns));
  if (unknown) throw new Error(`${name} has no column ${unknown}`);
  if (rows.length === 0) return draft.put(name, { ...shape, files: [] });
  const path = draft.staging.path("parquet");
  await writeParquet(draft.db, await selectObjects(draft.staging, columns, rows), path);
  const file = await describeStagedFile(path, {
    partition: "null",
    rows: rows.length,
    width: Object.keys(columns).length,
  });
  await draft.put(name, { ...shape, files: [file] });
}
