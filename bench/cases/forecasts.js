import { startSampleServer } from "../../dist/sample/server.js";

const AFTERWARDS_MS = 3 * 3600_000;

/** The same race arrives in a trained lake and in an untrained one. An early one leaves most to simulate. */
export async function forecasts(bench) {
  let now = 0;
  const sample = await startSampleServer({
    races: bench.quick ? 2 : 24,
    earlierSeasons: bench.quick ? 1 : 28,
    sessions: ["Qualifying", "Race"],
    now: () => now,
  });
  try {
    const env = { F1LAKE_OPENF1_URL: sample.openf1Url, F1LAKE_KAGGLE_URL: sample.kaggleUrl };
    const [first, second] = sample.sessions.filter(({ name }) => name === "Race");
    now = first.end + AFTERWARDS_MS;
    const untrained = bench.folder();
    await bench.f1lake(untrained, ["import", "kaggle:fictional/history"], { env });
    await bench.f1lake(untrained, ["backfill", "--session", first.key], { env });
    const trained = bench.folder(untrained);
    await bench.f1lake(trained, ["train"]);

    now = second.end + AFTERWARDS_MS;
    const arrivingIn = (lake) => async () => {
      const folder = bench.folder(lake);
      return { folder, ...(await bench.f1lake(folder, ["backfill", "--session", second.key], { env })) };
    };
    const work = "A season's second race";
    const [ours, plain] = await bench.compare(work, { trained: arrivingIn(trained), untrained: arrivingIn(untrained) });
    const [{ round }] = await bench.rows(ours.folder, "select arg_max(round, race_ref) as round from gold.title_odds");
    if (round !== 2) throw new Error("The title odds did not follow the race.");
    bench.target(`${work}: what the forecasts add`, { atMost: 1, measured: ours.seconds - plain.seconds, unit: "s" });
  } finally {
    await sample.close();
  }
}
