import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LakeReader } from "../../../lake/read/reader.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";

// The file holds each query of a released page that needs no table of the reader's own. Add to it; never edit it.
const QUERIES = readFileSync(new URL("../../promises/released-queries.sql", import.meta.url), "utf8")
  .split(/;\n/)
  .filter((query) => query.trim());

const server = await startSampleServer({
  races: 1,
  drivers: 6,
  laps: 6,
  sessions: ["Race"],
  earlierSeasons: 1,
  earlierRaces: 1,
  now: Date.now,
});
const lake = cliLake(server);
let reader;

beforeAll(async () => {
  await lake.ok("backfill", "--season", 2025);
  await lake.ok("import", "kaggle:sample/history");
  reader = await LakeReader.open(lake.dir);
});
afterAll(() => {
  reader?.close();
  return server.close();
});

test.each(QUERIES)("a released query still runs: %#", async (query) => {
  await expect(reader.rows(query), query).resolves.toBeInstanceOf(Array);
});

test("the released join of the two sources still finds the driver", async () => {
  const rows = await reader.rows(QUERIES.find((query) => query.includes("join silver.driver_map")));
  expect(rows).toEqual([expect.objectContaining({ full_name: expect.any(String), wins: expect.any(Number) })]);
});
