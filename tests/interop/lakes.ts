// Lakes in every state that a Delta log can get into.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { rebuild } from "../../dist/pipelines/upkeep/rebuild.js";
import { Layout } from "../../lake/store/layout.js";
import { startSampleServer } from "../../sample/server.js";
import { column } from "../../schemas/declare/column.js";
import { cliLake } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";
import { inRun, load, readings, sensors, toyPipeline } from "../support/toy.js";
import { unzipLake } from "../support/unzip.js";
import { inRelease } from "./other-engine.js";

/** Every table of Formula 1. After release `earlier`, laps are revised and the weather gains a field. */
export async function formula1Lake() {
  const size = { races: 3, drivers: 8, laps: 8, telemetryCars: 1, earlierRaces: 3 };
  const server = await startSampleServer({ ...size, sessions: ["Qualifying", "Sprint", "Race"] });
  const lake = cliLake(server);
  try {
    await lake.ok("import", "kaggle:fictional/history");
    await lake.ok("backfill", "--season", 2025, "--telemetry");
    await lake.ok("train");
    const earlier = await inRelease(lake.dir, undefined, ({ release }) => String(release.release));
    server.revise = (endpoint, _, rows) =>
      rows.map((row) => ({
        ...row,
        ...(endpoint === "weather" && { sky: "bewölkt ☁" }),
        ...(endpoint === "laps" && row.lap_duration && { lap_duration: row.lap_duration + 1 }),
      }));
    await lake.ok("backfill", "--session", 2025017, "--force");
    return { ...lake, earlier };
  } finally {
    await server.close();
  }
}

/** Copies of one small lake, each as it was after one more event. */
export async function toyLakes() {
  const dir = join(scratchDir(), "lake");
  const succeed = async (running) => {
    const { errors } = await running;
    if (errors.length > 0) throw new Error(errors.join());
  };
  const copy = () => {
    const to = join(scratchDir(), "lake");
    cpSync(dir, to, { recursive: true, preserveTimestamps: true });
    return to;
  };
  const vacuum = () =>
    cliLake().ok("vacuum", "--retain", "0d", "--dir", dir, "--pipeline", join(import.meta.dirname, "toy-pipeline.js"));
  const reshaped = {
    ...sensors,
    sql: "select site, sensor, sum(value) / 2 as total, list(value order by tick) as seen from silver.readings group by all",
    columns: { ...sensors.columns, total: column.double("Half."), seen: { type: "INTEGER[]", description: "All." } },
  };
  const options = { pipeline: toyPipeline({ tables: [reshaped, readings] }) };

  for (let step = 1; step <= 12; step++) await succeed(load(dir, { 10: [step, 1], [20 + step]: [step, -1] }));
  await succeed(load(dir, { 10: [7, 7] }, options));
  const checkpointed = copy();
  await vacuum();
  const vacuumed = copy();
  rmSync(new Layout(dir).logEntry(sensors.name, 11));
  await succeed(inRun(dir, (run) => rebuild(run, [sensors.name]), options));
  const restarted = copy();
  await succeed(load(dir, { 10: [8, 9] }, options));
  const continued = copy();
  await vacuum();
  const migrated = await unzipLake("format-1-toy.zip", join(scratchDir(), "lake"));
  await succeed(load(migrated, { 10: [3, 4] }));
  return { migrated, checkpointed, vacuumed, restarted, continued, vacuumedAgain: dir };
}
