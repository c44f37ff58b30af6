import { assertAgree, queryDuckDB } from "../support/bench.js";

export function historyFolder(bench) {
  return bench.once("history files", async () => {
    const folder = bench.folder();
    (await bench.world()).writeHistory(folder);
    return folder;
  });
}

export function historyLake(bench) {
  return bench.once("history", async () => {
    const lake = bench.folder();
    await bench.f1lake(lake, ["import", await historyFolder(bench)]);
    return lake;
  });
}

export async function history(bench) {
  const files = await historyFolder(bench);
  const work = "The whole history, with lap times";
  const [ours] = await bench.compare(work, { f1lake: (lake) => bench.f1lake(lake, ["import", files]) });
  bench.once("history", () => ours.folder);
  for (const name of ["results", "lap_times"]) {
    const counted = await queryDuckDB(`select count(*) from read_csv('${files}/${name}.csv', all_varchar = true)`);
    assertAgree(name, await bench.rows(ours.folder, `select count(*) from silver.${name}`), counted);
  }
  bench.target(work, { atMost: 6, measured: ours.seconds, unit: "s" });
  bench.target(work, { atMost: 700, measured: ours.megabytes, unit: "MB" });
}

export async function train(bench) {
  const lake = await historyLake(bench);
  const work = "`train` on the whole history";
  const [ours] = await bench.compare(work, {
    f1lake: async () => {
      const folder = bench.folder(lake);
      return { folder, ...(await bench.f1lake(folder, ["train", "--format", "json"])) };
    },
  });
  if (!JSON.parse(ours.stdout).some((model) => model.model_name === "podium")) throw new Error("No podium model.");
  const [{ rounds }] = await bench.rows(ours.folder, "select count(distinct race_ref) as rounds from gold.title_odds");
  if (rounds === 0) throw new Error("No title odds.");
  bench.target(work, { atMost: 20, measured: ours.seconds, unit: "s" });
  bench.target(work, { atMost: 700, measured: ours.megabytes, unit: "MB" });
}
