import { join } from "node:path";
import { assertAgree } from "../support/bench.js";
import { figure } from "../support/markdown.js";
import { withRaces } from "./telemetry.js";

const TABLES = ["gold.lap_samples", "gold.lap_traces", "gold.mini_sectors"];
const WITHOUT_TABLES = join(import.meta.dirname, "../support/without-tables.js");

export function traces(bench) {
  const races = bench.quick ? 2 : 10;
  return withRaces(bench, races, async (server) => {
    const keys = server.sessions.map(({ session_key }) => session_key);
    const backfill = (lake, sessions, flags, env) =>
      bench.f1lake(lake, ["backfill", ...sessions.flatMap((key) => ["--session", key]), ...flags], { server, env });
    const addTelemetry = (without) => async (lake) => {
      const env = { F1LAKE_PIPELINE: WITHOUT_TABLES, BENCH_WITHOUT: without.join() };
      await backfill(lake, keys.slice(0, 1), [], env);
      return backfill(lake, keys.slice(0, 1), ["--telemetry"], env);
    };
    const [untraced, traced] = await bench.compare("Adding a fictional race's telemetry", {
      "Without traces, numbered samples and mini-sectors": addTelemetry(TABLES),
      "With them": addTelemetry([]),
    });

    const one = bench.folder();
    await backfill(one, keys.slice(0, 1), ["--telemetry"]);
    const all = bench.folder(one);
    await backfill(all, keys.slice(1), ["--telemetry"]);

    const [first, second] = await bench.rows(
      all,
      `select driver_number::varchar as car, fastest_legal_lap_s as lap_s from gold.driver_performance_metrics
      where session_key = ${keys[0]} order by legal_lap_rank, driver_number limit 2`,
    );
    const compare = ["compare", first.car, second.car, "--session", keys[0]];
    const points = JSON.parse((await bench.f1lake(all, [...compare, "--format", "json"])).stdout);
    assertAgree("the gap", [{ delta_s: second.lap_s - first.lap_s }], points.slice(-1), 1e-6);

    const [single, many, answered] = await bench.compare("Lap traces of fictional races", {
      "Rebuilding one race": () => bench.f1lake(one, ["rebuild", ...TABLES]),
      [`Rebuilding ${races} races`]: () => bench.f1lake(all, ["rebuild", ...TABLES]),
      "`compare`": () => bench.f1lake(all, compare),
      "`compare --output`": (folder) => bench.f1lake(all, [...compare, "--output", join(folder, "laps.html")]),
    });
    const [{ rows }] = await bench.rows(one, "select count(*) as rows from gold.lap_traces");
    const race = `Tracing a race, ${figure(rows)} points`;
    bench.target(race, { atMost: 3, measured: traced.seconds - untraced.seconds, unit: "s more" });
    bench.target(`${race}, memory`, { atMost: 1000, measured: traced.megabytes, unit: "MB" });
    const times = many.seconds / single.seconds;
    bench.target(`Tracing ${races} races, against one`, { atMost: races + 1, measured: times, unit: "times the time" });
    bench.target(`Tracing ${races} races, memory`, { atMost: 1000, measured: many.megabytes, unit: "MB" });
    bench.target("Comparing two laps", { atMost: 0.6, measured: answered.seconds, unit: "s" });
  });
}
