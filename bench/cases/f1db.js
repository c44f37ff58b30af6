import { startSampleServer } from "../../dist/sample/server.js";
import { assertAgree } from "../support/bench.js";
import { threeSeasonLake } from "./growth.js";

export async function f1db(bench) {
  const [lake, release] = [await threeSeasonLake(bench), (await bench.world()).f1dbRelease(bench.folder())];
  const work = "Importing F1DB into three seasons and the history";
  const [ours] = await bench.compare(work, {
    async f1lake() {
      const folder = bench.folder(lake);
      return { folder, ...(await bench.f1lake(folder, ["import", release])) };
    },
  });
  assertAgree(
    "wins",
    await bench.rows(ours.folder, "select driver_ref, wins from gold.driver_careers where wins > 0 order by 1"),
    await bench.rows(ours.folder, "select driver_ref, total_wins as wins from f1db_drivers where wins > 0 order by 1"),
  );
  bench.target(work, { atMost: 6, measured: ours.seconds, unit: "s" });
  bench.target(work, { atMost: 700, measured: ours.megabytes, unit: "MB" });
  await idleRequests(bench);
}

async function idleRequests(bench) {
  const sample = await startSampleServer({ races: 2, earlierSeasons: 1, now: Date.now });
  const lake = bench.folder();
  const requestsOfRun = async (f1dbUrl) => {
    const before = sample.requests.length;
    const env = { F1LAKE_OPENF1_URL: sample.openf1Url, F1LAKE_KAGGLE_URL: sample.kaggleUrl, F1LAKE_F1DB_URL: f1dbUrl };
    await bench.f1lake(lake, ["run"], { env });
    return sample.requests.length - before;
  };
  try {
    await requestsOfRun(sample.f1dbUrl);
    const more = (await requestsOfRun(sample.f1dbUrl)) - (await requestsOfRun("none"));
    bench.target("A `run` with nothing new, against one without F1DB", {
      atMost: 1,
      measured: more,
      unit: "more requests",
    });
  } finally {
    await sample.close();
  }
}
