import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { assertAgree, BASELINES, queryDuckDB } from "../support/bench.js";
import { fictionalFeed, serve, TELEMETRY } from "../support/feeds.js";
import { hashingShare } from "../support/hashing.js";
import { figure } from "../support/markdown.js";

const BRONZE_ONLY = join(import.meta.dirname, "../support/bronze-only.js");

export async function withRaces(bench, races, work) {
  const size = bench.quick ? { laps: 6, drivers: 4 } : { laps: 64 };
  const server = await serve(await fictionalFeed({ races, sessions: ["Race"], ...size }));
  try {
    server.prepare(server.sessions);
    server.prepare(server.sessions, TELEMETRY);
    await work(server);
  } finally {
    server.close();
  }
}

export function telemetry(bench) {
  return withRaces(bench, 1, async (server) => {
    const [{ session_key: key }] = server.sessions;
    const replies = bench.folder();
    for (const endpoint of TELEMETRY) {
      mkdirSync(join(replies, endpoint));
      for (const [at, body] of server.replies(endpoint, key).entries()) {
        writeFileSync(join(replies, endpoint, `${at}.json`), body);
      }
    }
    const addTelemetry =
      (...flags) =>
      async (lake) => {
        await bench.f1lake(lake, ["backfill", "--session", key, ...flags], { server });
        return bench.f1lake(lake, ["backfill", "--session", key, "--telemetry"], { server });
      };
    const [bare, landed, built] = await bench.compare("A fictional race's telemetry", {
      "DuckDB `COPY` from files": (folder) =>
        bench.run([process.execPath, join(BASELINES, "bare-copy.js"), replies, folder]),
      "f1lake, from HTTP to Bronze": addTelemetry("--pipeline", BRONZE_ONLY),
      "f1lake, from HTTP to Gold": addTelemetry(),
    });
    const totals = (cars, places) =>
      `select count(*) as rows, sum(value)::bigint as total
      from (select speed as value from ${cars} union all select x from ${places})`;
    const copied = await queryDuckDB(totals(...TELEMETRY.map((name) => `'${bare.folder}/${name}.parquet'`)));
    for (const { folder } of [landed, built]) {
      assertAgree("telemetry", await bench.rows(folder, totals("raw_telemetry", "raw_location")), copied);
    }
    const work = `Landing ${figure(copied[0].rows)} rows of telemetry, against a bare \`COPY\``;
    bench.target(work, { atMost: 1.5, measured: landed.seconds / bare.seconds, unit: "times the time" });
    await hashingShare(bench, "adding a race's telemetry", built);
  });
}
