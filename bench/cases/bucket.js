import { startSampleServer } from "../../dist/sample/server.js";
import { startProxy } from "../../tests/bucket/proxy.js";
import { LOGIN, makeBucket, startMoto } from "../../tests/bucket/servers.js";
import { assertAgree } from "../support/bench.js";
import { historyFolder } from "./history.js";
import { lastRace, selectLeaderboard } from "./sessions.js";

const DELAY_MS = 30;

export async function bucket(bench) {
  const moto = await startMoto();
  const proxy = await startProxy(moto.url, { delayMs: DELAY_MS });
  const store = {
    proxy,
    newLake: async () => `s3://${await makeBucket(moto.url)}/f1`,
    /** The settings of a machine with an empty cache. */
    machine: (url = proxy.url) => ({ ...LOGIN, AWS_ENDPOINT_URL: url, F1LAKE_CACHE_DIR: bench.folder() }),
    directUrl: moto.url,
  };
  try {
    await queryAndRace(bench, store);
    await idleRun(bench, store);
  } finally {
    proxy.close();
    moto.close();
  }
}

async function queryAndRace(bench, { proxy, newLake, machine, directUrl }) {
  const server = await bench.world();
  const race = lastRace(server);
  const earlier = server.sessions
    .filter(({ date_start, is_cancelled }) => date_start < race.date_start && !is_cancelled)
    .toSorted((a, b) => a.date_start.localeCompare(b.date_start))
    .slice(bench.quick ? -10 : 0);
  server.prepare([...earlier, race]);
  const previous = earlier.findLast(({ session_name }) => session_name === "Race");
  const backfill = (lake, sessions, env) =>
    bench.f1lake(lake, ["backfill", ...sessions.flatMap(({ session_key }) => ["--session", session_key])], {
      server,
      env,
    });
  const base = bench.folder();
  await backfill(
    base,
    earlier.filter((session) => session !== previous),
  );
  await bench.f1lake(base, ["import", await historyFolder(bench)]);
  const local = bench.folder(base);
  await backfill(local, [previous]);

  /** The same lake in a bucket, and the machine that added its last race. */
  const inBucket = async () => {
    const [lake, env] = [await newLake(), machine(directUrl)];
    await bench.f1lake(base, ["copy", base, lake], { env });
    await backfill(lake, [previous], env);
    return { lake, env: { ...env, AWS_ENDPOINT_URL: proxy.url } };
  };
  let lake;
  const [onDisk, warm] = await bench.compare(`Adding a race, with ${DELAY_MS} ms for each request to the store`, {
    "in a folder": async () => {
      const folder = bench.folder(local);
      return { folder, ...(await backfill(folder, [race])) };
    },
    "in a bucket, with a warm cache": async () => {
      const made = await inBucket();
      return backfill(made.lake, [race], made.env);
    },
    "in a bucket, from a fresh machine": async () => {
      ({ lake } = await inBucket());
      return backfill(lake, [race], machine());
    },
  });
  const measured = warm.seconds / onDisk.seconds;
  bench.target("Adding a race in a bucket, against a folder", { atMost: 2, measured, unit: "times the time" });

  const sql = selectLeaderboard("driver_performance_metrics", undefined, `session_key = ${race.session_key}`);
  const work = "A one-table query of a bucket";
  proxy.requests.length = 0;
  const [fresh] = await bench.compare(work, {
    "from a fresh machine": () => bench.f1lake(lake, ["sql", "--format", "json", sql], { env: machine() }),
  });
  assertAgree("the added race", JSON.parse(fresh.stdout), await bench.rows(onDisk.folder, sql));
  const tables = new Set(proxy.requests.flatMap(({ key }) => /(bronze|silver|gold)\/\w+/.exec(key)?.[0] ?? []));
  bench.target(work, { atMost: 2, measured: fresh.seconds, unit: "s" });
  bench.target(work, { atMost: 1, measured: tables.size, unit: "table downloaded" });
}

async function idleRun(bench, { proxy, newLake, machine }) {
  const sample = await startSampleServer({ races: 2, earlierSeasons: 1, now: Date.now });
  try {
    const env = { ...machine(), F1LAKE_OPENF1_URL: sample.openf1Url, F1LAKE_KAGGLE_URL: sample.kaggleUrl };
    const lake = await newLake();
    await bench.f1lake(lake, ["run"], { env });
    const work = "A `run` on a bucket with nothing new";
    const [{ requests, stdout }] = await bench.compare(work, {
      "with a warm cache": async () => {
        proxy.requests.length = 0;
        return { ...(await bench.f1lake(lake, ["run"], { env })), requests: proxy.requests.length };
      },
    });
    if (!stdout.startsWith("Nothing new")) throw new Error(`The run was not idle: ${stdout}`);
    bench.target(work, { atMost: 15, measured: requests, unit: "requests to the store" });
  } finally {
    await sample.close();
  }
}
