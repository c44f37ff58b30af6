import { assertAgree } from "../support/bench.js";
import { serve } from "../support/feeds.js";
import { threeSeasonLake } from "./growth.js";
import { lastRace } from "./sessions.js";

/** The source corrects the times of one lap and the first tyres, and swaps second and third. */
const REVISIONS = {
  laps: (row) => (row.lap_number === 20 && row.lap_duration ? { lap_duration: row.lap_duration + 0.1 } : {}),
  stints: (row) => (row.stint_number === 1 && row.compound !== "SOFT" ? { compound: "SOFT" } : {}),
  session_result: (row) => ({ 2: { position: 3, points: 15 }, 3: { position: 2, points: 18 } })[row.position],
};

export async function diff(bench) {
  const [server, lake] = [await bench.world(), bench.folder(await threeSeasonLake(bench))];
  const race = lastRace(server);
  const backfill = ["backfill", "--session", race.session_key, "--force"];
  await bench.f1lake(lake, backfill, { server });
  const revised = await serve({
    ...server,
    rows: (endpoint, key) => server.rows(endpoint, key).map((row) => ({ ...row, ...REVISIONS[endpoint]?.(row) })),
  });
  revised.prepare(server.sessions.filter(({ meeting_key }) => meeting_key === race.meeting_key));
  await bench.f1lake(lake, backfill, { server: revised }).finally(() => revised.close());

  const work = "The diff of one revised race in three seasons and the history";
  const [summary, cells] = await bench.compare(work, {
    "every table": () => bench.f1lake(lake, ["diff", "--format", "json"]),
    "the cells of one": () => bench.f1lake(lake, ["diff", "cleaned_session_result", "--format", "json"]),
  });
  const results = JSON.parse(summary.stdout).filter(({ table }) => table === "silver.cleaned_session_result");
  assertAgree("the revised results", [{ added: 0, removed: 0, changed: 2 }], results);
  assertAgree("the revised cells", [{ cells: 4 }], [{ cells: JSON.parse(cells.stdout).length }]);
  bench.target(work, { atMost: 1.5, measured: summary.seconds, unit: "s" });
}
