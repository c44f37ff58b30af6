import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startSampleServer } from "../../sample/server.js";
import { installS3aJars } from "../../scripts/python-env.js";
import { startProxy } from "../bucket/proxy.js";
import { LOGIN, makeBucket, SIGNED, startMoto } from "../bucket/servers.js";
import { cliLake } from "../support/cli.js";
import { startCluster } from "./cluster.js";

let server;
let cluster;
let moto;
let proxy;

beforeAll(async () => {
  const options = { races: 1, drivers: 4, laps: 6, telemetryCars: 2, sessions: ["Race"], now: Date.now };
  [server, cluster, moto] = await Promise.all([startSampleServer(options), startCluster(), startMoto()]);
  proxy = await startProxy(moto.url);
});
afterAll(() => Promise.all([server?.close(), cluster?.stop(), moto?.close(), proxy?.close()]));

test("workers read and stage through s3a and give DuckDB's rows; without the jars the command says so", async () => {
  const bucket = await makeBucket(moto.url);
  const lake = cliLake(server, {
    ...cluster.env,
    ...LOGIN,
    AWS_ENDPOINT_URL: proxy.url,
    F1LAKE_DIR: `s3://${bucket}/f1`,
  });
  const backfill = [
    "backfill",
    "--session",
    2025017,
    "--telemetry",
    "--engine",
    "spark",
    "--spark-master",
    cluster.url,
  ];
  await cluster.addWorker();
  const conf = join(cluster.env.SPARK_CONF_DIR, "spark-defaults.conf");
  appendFileSync(conf, "spark.cores.max 1\n");
  expect(await lake.run(...backfill)).toMatchObject({ code: 2, stderr: expect.stringContaining("hadoop-aws:3.5.0") });

  const jars = installS3aJars();
  appendFileSync(conf, `spark.driver.extraClassPath ${jars}\nspark.executor.extraClassPath ${jars}\n`);
  lake.env.F1LAKE_LOG_LEVEL = "debug";
  const { stderr } = await lake.ok(...backfill);
  expect(stderr).toContain("gold.lap_telemetry: built on Spark");
  expect(stderr).not.toContain(LOGIN.AWS_SECRET_ACCESS_KEY);
  expect(cluster.finishedTasks()[0]).toBeGreaterThan(0);
  const byHadoop = proxy.requests.filter(({ headers }) => /hadoop/i.test(headers["user-agent"]));
  expect(byHadoop.some(({ method, key }) => method === "PUT" && key.startsWith("f1/_staging/"))).toBe(true);
  expect(byHadoop.some(({ method, key }) => method === "GET" && key.startsWith("f1/silver/"))).toBe(true);

  const releases = async () => (await lake.ok("releases", "--format", "csv")).stdout;
  const before = await releases();
  await lake.ok("rebuild");
  expect(await releases()).toBe(before);
  const left = await fetch(`${moto.url}/${bucket}?list-type=2&prefix=f1/_staging`, { headers: SIGNED });
  expect(await left.text()).toContain("<KeyCount>0</KeyCount>");
});
