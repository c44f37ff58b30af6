// A three-table pipeline over readings from sensors. It runs on the built code, so that child processes can share it.
import { randomUUID } from "node:crypto";
import { pino } from "pino";
import { readSettings } from "../../dist/common/settings.js";
import { selectObjects } from "../../dist/lake/commit/stage-rows.js";
import { writeParquet } from "../../dist/lake/store/staging.js";
import { withRun } from "../../dist/pipelines/run/with-run.js";
import { defineBronzeTable } from "../../dist/schemas/declare/bronze-table.js";
import { check } from "../../dist/schemas/declare/check.js";
import { defineCleanTable } from "../../dist/schemas/declare/clean-table.js";
import { column } from "../../dist/schemas/declare/column.js";
import { defineTable } from "../../dist/schemas/declare/table.js";

const columns = {
  site: column.integer("Site."),
  sensor: column.integer("Sensor."),
  tick: column.integer("Tick."),
  value: column.integer("Value."),
};
const bySensor = { partitionBy: "site", rebuildBy: "sensor" };

export const raw = defineBronzeTable({ name: "bronze.readings", description: "Raw.", partitionBy: "site", columns });
export const readings = defineCleanTable({
  name: "silver.readings",
  description: "Typed.",
  grain: "reading",
  source: raw.name,
  key: ["sensor", "tick"],
  columns,
  ...bySensor,
  reject: [{ reason: "negative", when: "value < 0" }],
});
export const sensors = defineTable({
  name: "gold.sensors",
  description: "Totals.",
  grain: "sensor",
  key: ["sensor"],
  inputs: [readings.name],
  ...bySensor,
  sql: "select site, sensor, sum(value) * getvariable('scale') as total from silver.readings group by all",
  columns: { site: columns.site, sensor: columns.sensor, total: column.bigint("Total.") },
  checks: [check.holds("total is below a million", "total < 1000000")],
});

export function toyPipeline(changes = {}) {
  return {
    name: "toy",
    sources: [{ name: "toy", tables: [raw] }],
    tables: [sensors, readings],
    variables: () => ({ scale: 1 }),
    ...changes,
  };
}

export function inRun(dir, work, options = {}) {
  const settings = readSettings({ F1LAKE_DIR: dir });
  return withRun(
    { settings, pipeline: toyPipeline(), command: "test", log: pino({ level: "silent" }), ...options },
    work,
  );
}

/** Delivers `{ sensor: [values] }`. Sensors 10 to 19 are at site 1, and so on. */
export function load(dir, values, options = {}) {
  return inRun(dir, async (run) => void (await run.deliver([await parcelOf(run, values)])), options);
}

export async function parcelOf(run, values) {
  const ingestedAt = new Date().toISOString();
  const loads = Object.entries(values).map(([sensor, { length }]) => ({
    loadId: randomUUID(),
    slice: sensor,
    group: `sensor ${sensor}`,
    partition: Math.floor(sensor / 10),
    sourceUrl: `toy:${sensor}`,
    ingestedAt,
    rowCount: length,
  }));
  const rows = loads.flatMap(({ loadId, slice, partition, sourceUrl }) =>
    values[slice].map((value, tick) => ({
      site: partition,
      sensor: Number(slice),
      tick,
      value,
      load_id: loadId,
      source_url: sourceUrl,
      ingested_at: ingestedAt,
    })),
  );
  const file = run.scratchPath("parquet");
  await writeParquet(run.db, await selectObjects(run.writer.scratch, raw.columns, rows), file);
  return { table: raw.name, file, loads };
}
