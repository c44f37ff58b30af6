import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startSampleServer } from "../../sample/server.js";
import { cliLake, startCli } from "../support/cli.js";

function hasSpilled(lake) {
  try {
    return readdirSync(join(lake, "_staging"), { recursive: true }).some((path) => /spill\/./.test(path));
  } catch {
    // A folder went while it was being listed.
    return false;
  }
}

test("DuckDB spills to disk under F1LAKE_MEMORY, and builds the same rows", async () => {
  const server = await startSampleServer({ races: 2, laps: 64, sessions: ["Race"], now: Date.now });
  const lake = cliLake(server);
  await lake.ok("backfill", "--season", 2025, "--telemetry").finally(() => server.close());

  let spilled = false;
  const watch = setInterval(() => (spilled ||= hasSpilled(lake.dir)), 10);
  const result = await startCli(["rebuild", "cleaned_telemetry"], { ...lake.env, F1LAKE_MEMORY: "100MB" }).done;
  clearInterval(watch);

  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining("every row came out the same") });
  expect(spilled).toBe(true);
  expect(hasSpilled(lake.dir)).toBe(false);
});
