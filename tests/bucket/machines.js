// Machines that share a bucket and nothing else, each behind a proxy of its own, running the toy pipeline.
import { afterAll, inject } from "vitest";
import { readSettings } from "../../dist/common/settings.js";
import { ObjectClient } from "../../dist/lake/bucket/object-client.js";
import { findRelease } from "../../dist/lake/read/releases.js";
import { findGarbage, removeGarbage } from "../../dist/lake/upkeep/vacuum.js";
import { rebuild } from "../../dist/pipelines/upkeep/rebuild.js";
import { rollBack } from "../../dist/pipelines/upkeep/rollback.js";
import { isolatedEnv, startCli } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";
import { inRun, load } from "../support/toy.js";
import { reading, verdictOf } from "../support/toy-upkeep.js";
import { startProxy } from "./proxy.js";
import { LOGIN, makeBucket } from "./servers.js";

const proxies = [];
afterAll(() => {
  for (const proxy of proxies) proxy.close();
});

export const TOTALS = "select sensor, total from gold.sensors order by 1";
export const isClaim = ({ method, key, headers }) =>
  method === "PUT" && /_commits\/\d+\.json/.test(key) && headers["if-none-match"] === "*";
export const isData = ({ key }) => /-[\da-f-]{36}\.parquet$/.test(key);

export async function newLake(prefix = "f1") {
  const dir = `s3://${await makeBucket(inject("s3"))}/${prefix}`;
  const env = { ...LOGIN, AWS_ENDPOINT_URL: inject("s3") };
  const objects = new ObjectClient(dir, { env, timeoutMs: 30_000, retryDelayMs: 1 });
  return {
    dir,
    objects,
    names: async () => [...(await objects.list("", true)).keys()],
    machine: (more = {}) => machineFor(dir, more),
  };
}

async function machineFor(dir, more) {
  const proxy = await startProxy(inject("s3"));
  proxies.push(proxy);
  const env = {
    ...isolatedEnv(undefined, dir),
    ...LOGIN,
    AWS_ENDPOINT_URL: proxy.url,
    F1LAKE_CACHE_DIR: scratchDir(),
    ...more,
  };
  const as = (command) => ({ command, settings: readSettings(env) });
  const run = (command, work) => inRun(dir, work, as(command));
  return {
    env,
    proxy,
    run,
    load: (values) => load(dir, values, { ...as("test"), acceptShrunk: true }),
    reading: (work) => reading(dir, work, { env }),
    rows: (sql = TOTALS, asOf = undefined) => reading(dir, (reader) => reader.rows(sql), { env, asOf }),
    problems: async () => (await verdictOf(dir, { env, ignoresCache: true })).problems,
    rebuild: () => run("rebuild", (each) => rebuild(each, [])),
    rollBack: (to) => run("rollback", async (each) => rollBack(each, await findRelease(each.writer.layout, `${to}`))),
    vacuum: () =>
      run("vacuum", async ({ writer }) => removeGarbage(writer.snapshot, await findGarbage(writer.snapshot, Infinity))),
    cli: (...args) => startCli(args, env, { cwd: env.HOME }).done,

    /** Holds back the first request that matches. Resolves, once it is held, to the function that lets it go. */
    pauseAt: (matches) =>
      new Promise((held) => {
        proxy.fault = (request) => {
          if (!matches(request)) return undefined;
          proxy.fault = undefined;
          return new Promise((go) => held(() => go(undefined)));
        };
      }),

    /** The machine dies at its nth write: nothing reaches the store from then on. Returns whether it came to that. */
    async dieAt(nth, work) {
      let writes = 0;
      proxy.fault = ({ method }) => {
        if (method === "PUT") writes++;
        return writes >= nth ? { status: 400, code: "Dead" } : undefined;
      };
      await work().catch(() => undefined);
      proxy.fault = undefined;
      return writes >= nth;
    },
  };
}
