import { join } from "node:path";
import { pino } from "pino";
import { afterEach, vi } from "vitest";
import { readLedger } from "../../../bronze/landing/ledger.js";
import { openF1Health } from "../../../bronze/openf1/coverage.js";
import { openF1Source } from "../../../bronze/openf1/source.js";
import { OpenF1Sync } from "../../../bronze/openf1/sync.js";
import { readSettings } from "../../../common/settings.js";
import { LakeReader } from "../../../lake/read/reader.js";
import { formula1 } from "../../../pipelines/formula1/index.js";
import { pollSources } from "../../../pipelines/run/poll.js";
import { withRun } from "../../../pipelines/run/with-run.js";
import { startSampleServer } from "../../../sample/server.js";
import { isolatedEnv, queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

/** All of OpenF1's Bronze, and only these tables with what they read. */
export function pipelineFor(...names) {
  const needed = new Set(names);
  for (const name of needed)
    for (const input of formula1.tables.find((table) => table.name === name)?.inputs ?? []) needed.add(input);
  return { name: "formula1", sources: [openF1Source], tables: formula1.tables.filter(({ name }) => needed.has(name)) };
}

/** As little as shows that rows reach Silver. */
export const LAPS_ONLY = pipelineFor("silver.cleaned_laps");

const servers = [];
afterEach(async () => {
  vi.useRealTimers();
  await Promise.all(servers.splice(0).map((server) => server.close()));
});

export function setClock(time) {
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true, now: time });
}

/** A small fictional season on loopback, and an empty lake that fetches from it in this process. */
export async function startLake(serverOptions = {}, extraEnv = {}, pipeline = LAPS_ONLY) {
  const small = {
    races: 2,
    drivers: 4,
    laps: 8,
    sessions: ["Qualifying", "Race"],
    faults: false,
    now: () => Date.now(),
  };
  const server = await startSampleServer({ ...small, ...serverOptions });
  servers.push(server);
  const dir = join(scratchDir(), "lake");
  const settings = readSettings({ ...isolatedEnv(server, dir), ...extraEnv });
  const logged = [];
  const log = pino({ level: "debug" }, { write: (line) => logged.push(line) });

  /** The result, with the requests that the run made. */
  async function running(options, work) {
    const before = server.requests.length;
    const result = await withRun({ settings, pipeline, log, ...options }, work);
    return {
      ...result,
      requests: server.requests.slice(before).map(({ url }) => decodeURIComponent(url.replace("/v1/", ""))),
    };
  }
  return {
    server,
    dir,
    logged,
    running,
    rows: (sql) => queryLake(dir, sql),
    count: async (from) => (await queryLake(dir, `select count(*) as n from ${from}`))[0].n,
    poll: (options = {}) => running({ command: "run", unattended: true, ...options }, pollSources),
    backfill: (options) =>
      running({ command: "backfill", ...options }, async (run) =>
        (await OpenF1Sync.open(run)).backfill({ seasons: [], meetings: [], sessions: [], races: [], ...options }),
      ),
  };
}

export async function gapsOf(lake) {
  const reader = await LakeReader.open(lake.dir);
  return (await openF1Health(reader.snapshot, await readLedger(reader.snapshot)).finally(() => reader.close())).gaps;
}

/** An `intercept` that answers the requests matching `pattern`, at most `times` times. */
export function answering(pattern, respond, times = Infinity) {
  let left = times;
  return (request, response) => {
    if (!pattern.test(request.url) || left-- <= 0) return false;
    respond(response, request);
    return true;
  };
}

export const reply =
  (status, body, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
