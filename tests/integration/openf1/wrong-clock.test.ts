import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Inbox } from "../../../bronze/openf1/inbox.js";
import { Pacer } from "../../../bronze/openf1/pacer.js";
import { cliLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { gapsOf, setClock, startLake } from "./harness.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** A season of three races whose server always knows the true time. */
async function season() {
  let now;
  const lake = await startLake({ races: 3, sessions: ["Race"], now: () => now });
  const at = (time, believed = time) => {
    now = time;
    setClock(believed);
    return lake;
  };
  const isWhole = async () => {
    for (const endpoint of ["laps", "pit", "weather"]) {
      const current = `bronze.raw_${endpoint} semi join (from bronze.loads where status = 'current') using (load_id)`;
      expect(await lake.count(current), endpoint).toBe(lake.server.rows(endpoint).length);
    }
  };
  return { lake, at, isWhole, ends: lake.server.sessions.map(({ end }) => end) };
}

test.each([
  ["a later run", true],
  ["the first run", false],
])("when %s believes that the season is over, each race still arrives on its day", async (_which, hasRun) => {
  const { lake, at, isWhole, ends } = await season();
  if (hasRun) await at(ends[0] + HOUR).poll();
  await at(ends[0] + 2 * HOUR, ends[0] + 200 * DAY).poll();
  for (const end of ends) {
    await at(end + 3 * HOUR).poll();
    await isWhole();
    expect((await lake.poll()).requests).toHaveLength(2);
  }
});

test("a race that such a run found empty is a gap that a backfill closes", async () => {
  const { lake, at, isWhole, ends } = await season();
  await at(ends[0] + HOUR).poll();
  await at(ends[0] + 2 * HOUR, ends[0] + 200 * DAY).poll();
  at(ends[2] + DAY);
  expect(await gapsOf(lake)).toMatchObject([1, 2].map(() => ({ lacks: "not fetched", is_overdue: true })));
  await lake.backfill({ seasons: [2025] });
  await isWhole();
});

test("laps that were read in the middle of the race are read again", async () => {
  const { lake, at, isWhole, ends } = await season();
  lake.server.revise = (endpoint, _key, rows) => (endpoint === "laps" ? rows.slice(0, -1) : rows);
  await at(ends[0], ends[0] + 3 * HOUR).poll();
  lake.server.revise = undefined;
  await at(ends[0] + HOUR).poll();
  await isWhole();
});

test.each([
  ["a run saw that it was wrong", ({ at, ends }) => at(ends[0] + 3 * HOUR).poll()],
  [
    "version 0.2.0 stored it",
    ({ lake }) => {
      const path = join(lake.dir, "_state/openf1.json");
      writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), misdated: undefined }));
    },
  ],
])("a wrong date that has since passed keeps no race out, if %s", async (_how, meanwhile) => {
  const world = await season();
  const { lake, at, isWhole, ends } = world;
  await at(ends[0] + HOUR).poll();
  await at(ends[0] + 2 * HOUR, ends[0] + 200 * DAY).poll();
  await meanwhile(world);
  await at(ends[0] + 201 * DAY).poll();
  await isWhole();
  expect((await lake.poll()).requests).toHaveLength(2);
});

test("a reply that waits in the inbox under a wrong date is never used", async () => {
  const download = vi.fn(async () => ({ answer: "no rows" }));
  const inbox = new Inbox(scratchDir(), scratchDir(), { urlOf: String, download }, false);
  const now = Date.now();
  setClock(now + DAY);
  for (const key of [1, 2]) await inbox.fetch(`laps?session_key=${key}`, 0);
  setClock(now);
  await inbox.fetch("laps?session_key=1", 0);
  expect(download).toHaveBeenCalledTimes(3);
  await inbox.waitingLists();
  setClock(now + 2 * DAY);
  expect(await inbox.waitingLists()).toMatchObject([{ listed: [1] }]);
});

test("the rate limit does not wait out a clock that is set back between two requests", async () => {
  const pacer = await Pacer.open([{ requests: 1, windowMs: 10 }]);
  await pacer.pace(async () => {});
  setClock(Date.now() - DAY);
  expect(await pacer.pace(async () => "sent", AbortSignal.timeout(60_000))).toBe("sent");
});

test("schedule keeps its turns after the clock is set back", async () => {
  const clock = join(scratchDir(), "clock.cjs");
  writeFileSync(
    clock,
    `let ahead = ${200 * DAY};
    process.on("SIGUSR2", () => { ahead = 0; console.error("set back"); });
    const Real = Date;
    globalThis.Date = class extends Real {
      constructor(...args) { super(...(args.length > 0 ? args : [Date.now()])); }
      static now() { return Real.now() + ahead; }
    };`,
  );
  const { child, output, done } = startCli(["schedule", "--cron", "* * * * * *"], cliLake().env, {
    nodeOptions: ["--require", clock],
  });
  try {
    await vi.waitFor(() => expect(output.stderr).toContain("Next run at"), 60_000);
    child.kill("SIGUSR2");
    await vi.waitFor(() => expect(output.stderr).toMatch(/set back.*Next run at.*Next run at/s), 60_000);
  } finally {
    child.kill("SIGTERM");
  }
  expect((await done).code).toBe(0);
});
