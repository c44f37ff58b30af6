// The two example pipelines at the size of the real data sets, and at a tenth of it, on generated input.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { assertAgree, queryDuckDB } from "../support/bench.js";

const EXAMPLES = join(import.meta.dirname, "../../examples");
const QUICK_ROWS = 20_000;

export async function pubg(bench) {
  const { work, full, path } = await importBothSizes(
    bench,
    "pubg",
    "kill_match_stats_final_4.csv",
    11_640_855,
    "deaths",
  );
  bench.target(work, { atMost: 60, measured: full.seconds, unit: "s" });
  bench.target(work, { atMost: 4000, measured: full.megabytes, unit: "MB" });
  const expected = await queryDuckDB(`select map, count(*) as deaths, median(time) as median_time_s
    from (select distinct * from read_csv('${path.replaceAll("'", "''")}')) where map is not null and time >= 0
    group by map order by map`);
  const sql = "select map, deaths, median_time_s from gold.time_statistics where map <> 'ALL' order by map";
  assertAgree("the deaths on each map", await bench.rows(full.folder, sql), expected);
  await bench.compare("Two forests with a grid search on all the deaths", {
    f1lake: () => bench.f1lake(full.folder, ["train"]),
  });
}

export async function collisions(bench) {
  const { work, full, rows } = await importBothSizes(bench, "collisions", "switrs.sqlite", 9_172_565, "collisions");
  bench.target(work, { atMost: 8000, measured: full.megabytes, unit: "MB" });
  const training = "A tree trained and scored on all the collisions";
  const train = (model) => () => bench.f1lake(full.folder, ["train", model]);
  const runs = await bench.compare(training, {
    "with the victim counts": train("tree_with_counts"),
    "without them": train("tree_without_counts"),
  });
  bench.target(training, { atMost: 8000, measured: Math.max(...runs.map((run) => run.megabytes)), unit: "MB" });
  const sql = "select training_rows + tested_rows as rows from gold.models join gold.model_metrics using (model_name)";
  assertAgree("the rows that each tree used", await bench.rows(full.folder, sql), [{ rows }, { rows }]);
}

async function importBothSizes(bench, example, file, realRows, things) {
  const rows = bench.quick ? QUICK_ROWS : realRows;
  const path = await generated(bench, example, file, rows);
  const tenthPath = await generated(bench, example, file, Math.round(rows / 10));
  const importing = (input) => (lake) => bench.f1lake(lake, ["import", input, "--pipeline", join(EXAMPLES, example)]);
  const work = `${rows.toLocaleString("en")} generated ${things} to Gold`;
  const [tenth, full] = await bench.compare(work, { "a tenth": importing(tenthPath), all: importing(path) });
  bench.target(`${work}, against a tenth`, {
    atMost: 12,
    measured: full.seconds / tenth.seconds,
    unit: "times the time",
  });
  return { work, full, path, rows };
}

/** The inputs take 6 GB and some minutes to make, so F1LAKE_BENCH_INPUTS may name a folder that keeps them. */
async function generated(bench, example, file, rows) {
  const path = resolve(process.env.F1LAKE_BENCH_INPUTS || bench.folder(), `${example}-${rows}`, file);
  if (!existsSync(path))
    await bench.run([process.execPath, join(EXAMPLES, example, "generate.js"), path, "--rows", rows]);
  return path;
}
