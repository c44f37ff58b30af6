import { ergastSource } from "../bronze/ergast/source.js";
import { f1dbSource } from "../bronze/f1db/source.js";
import { OpenF1Sync } from "../bronze/openf1/sync.js";
import { readSettings, type Settings } from "../common/settings.js";
import type { Run } from "../pipelines/run/run.js";
import type { SampleOptions } from "./options.js";
import { type SampleServer, startSampleServer } from "./server.js";

/** Kept small for a quick first run: one practice a weekend, and enough telemetry for a track map and a comparison. */
const SAMPLE: SampleOptions = {
  sessions: ["Practice 1", "Sprint Qualifying", "Sprint", "Qualifying", "Race"],
  telemetryCars: 2,
};

/** Serves the fictional sample for the length of `work`, with settings that lead nowhere else. */
export async function servingSample<T>(
  dir: string,
  work: (settings: Settings, server: SampleServer) => Promise<T>,
): Promise<T> {
  const server = await startSampleServer(SAMPLE);
  try {
    // Only these pass: none of the user's logins, proxies, addresses, webhook or pipeline has any part in the sample.
    const { F1LAKE_MEMORY, F1LAKE_LOG_LEVEL } = process.env;
    const settings = readSettings({
      F1LAKE_DIR: dir,
      F1LAKE_OPENF1_URL: server.openf1Url,
      F1LAKE_OPENF1_RATE: "10000/s",
      F1LAKE_KAGGLE_URL: server.kaggleUrl,
      F1LAKE_KAGGLE_DATASET: "fictional/sample-history",
      F1LAKE_F1DB_URL: server.f1dbUrl,
      F1LAKE_MEMORY,
      F1LAKE_LOG_LEVEL,
      // Kaggle's credentials are looked for under the home folder.
      HOME: dir,
    });
    return await work(settings, server);
  } finally {
    await server.close();
  }
}

/** Fetches the season so far, its latest race's telemetry, the history and F1DB, as `backfill` and `run` would. */
export async function fetchSample(run: Run, server: SampleServer): Promise<void> {
  const finished = server.sessions.filter((session) => session.end <= Number(server.now()));
  const latestRace = finished.filter((session) => session.name === "Race").slice(-1);
  await run.catchUp();
  const openF1 = await OpenF1Sync.open(run);
  const selectors = { seasons: [], meetings: [], races: [] };
  await openF1.backfill({ ...selectors, sessions: finished.map(({ key }) => key) });
  await openF1.backfill({ ...selectors, sessions: latestRace.map(({ key }) => key), telemetry: true });
  await ergastSource.poll?.(run);
  await f1dbSource.poll?.(run);
}
