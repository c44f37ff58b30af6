import { expect, test } from "vitest";
import { LakeReader } from "../../../lake/read/reader.js";
import { formula1 } from "../../../pipelines/formula1/index.js";
import { standingsHealth } from "../../../pipelines/formula1/standings-health.js";
import { reply, setClock, startLake } from "../openf1/harness.js";

async function healthOf(dir) {
  const reader = await LakeReader.open(dir);
  return standingsHealth(reader).finally(() => reader.close());
}

test("a gap is a note after a backfill by hand, a problem once a run has left it, and gone when it is filled", async () => {
  setClock(new Date("2025-12-20T12:00:00Z"));
  let withheld;
  const intercept = ({ url }, response) =>
    url.includes("session_result") &&
    url.includes(withheld) &&
    (reply(404, { detail: "No results found." })(response) ?? true);
  const openF1Only = {
    ...formula1,
    sources: formula1.sources.map((each) => (each.name === "openf1" ? each : { ...each, poll: undefined })),
  };
  const lake = await startLake({ races: 3, intercept }, {}, openF1Only);
  const races = await (await fetch(`${lake.server.openf1Url}/sessions?session_name=Race`)).json();
  const [first, second, third] = races.map((race) => race.session_key);
  withheld = String(second);

  await lake.backfill({ sessions: [first, third] });
  const stop =
    /^The 2025 standings stop at round 1: round 2 \(.+\) cannot be counted, because it has no result\. .*--season 2025 --round 2 --force/;
  expect(await healthOf(lake.dir)).toEqual({
    problems: [],
    notes: [
      expect.stringMatching(stop),
      expect.stringContaining("no history"),
      expect.stringContaining("no title is awarded"),
    ],
  });

  await lake.poll();
  expect((await healthOf(lake.dir)).problems).toEqual([expect.stringMatching(stop)]);

  withheld = "nothing";
  await lake.backfill({ sessions: [second], force: true });
  const filled = await healthOf(lake.dir);
  expect([...filled.problems, ...filled.notes].join()).not.toContain("standings stop");
});

test("a lake that has no calendar yet has nothing to report", async () => {
  const lake = await startLake();
  await lake.backfill({ seasons: [2025] });
  expect(await healthOf(lake.dir)).toEqual({ problems: [], notes: [] });
});
