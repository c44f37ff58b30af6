import { stageLedger } from "../../dist/bronze/landing/ledger.js";
import { LakeWriter } from "../../dist/lake/commit/writer.js";
import { assertAgree } from "../support/bench.js";
import { fictionalFeed, serve } from "../support/feeds.js";
import { hashingShare } from "../support/hashing.js";
import { historyFolder } from "./history.js";
import { lastRace, selectLeaderboard } from "./sessions.js";

/** The history, and every session before the last race. */
export function threeSeasonLake(bench) {
  return bench.once("three seasons", async () => {
    const server = await bench.world();
    const race = lastRace(server);
    const earlier = server.sessions.filter(
      ({ year, date_start }) => date_start < race.date_start && (!bench.quick || year === race.year),
    );
    server.prepare([...earlier, race]);
    const lake = bench.folder();
    const held = earlier.filter((session) => !session.is_cancelled);
    await bench.f1lake(lake, ["backfill", ...held.flatMap(({ session_key }) => ["--session", session_key])], {
      server,
    });
    await bench.f1lake(lake, ["import", await historyFolder(bench)]);
    return lake;
  });
}

export async function growth(bench) {
  const [server, lake] = [await bench.world(), await threeSeasonLake(bench)];
  const race = lastRace(server);
  const add = async (folder) => ({
    folder,
    ...(await bench.f1lake(folder, ["backfill", "--session", race.session_key], { server })),
  });
  const [empty, full] = await bench.compare("Adding a race", {
    "to an empty lake": add,
    "to three seasons and the history": () => add(bench.folder(lake)),
  });
  const sql = selectLeaderboard("lap_progression", undefined, `session_key = ${race.session_key}`);
  assertAgree("the added race", await bench.rows(full.folder, sql), await bench.rows(empty.folder, sql));
  const work = "Adding a race to three seasons and the history, against an empty lake";
  bench.target(work, { atMost: 1.5, measured: full.seconds / empty.seconds, unit: "times the time" });
  await hashingShare(bench, "its first race", empty);
  await hashingShare(bench, "adding a race to three seasons and the history", full);
}

export async function seasons(bench) {
  const size = bench.quick ? { races: 1, laps: 8 } : { races: 24, laps: 58 };
  const server = await serve(await fictionalFeed({ seasons: 10, sessions: ["Qualifying", "Race"], ...size }));
  try {
    server.prepare(server.sessions);
    const years = [...new Set(server.sessions.map(({ year }) => year))];
    const backfill = (wanted) => (lake) =>
      bench.f1lake(lake, ["backfill", ...wanted.flatMap((year) => ["--season", year])], { server });
    const [one, ten] = await bench.compare(`Fictional seasons of ${size.races} races with qualifying`, {
      one: backfill(years.slice(-1)),
      ten: backfill(years),
    });
    const sql = selectLeaderboard("driver_performance_metrics", undefined, `season = ${years.at(-1)}`);
    assertAgree("the last season", await bench.rows(ten.folder, sql), await bench.rows(one.folder, sql));
    const loaded = await bench.rows(
      ten.folder,
      "select count(distinct session_key) as sessions from gold.lap_progression",
    );
    assertAgree("the number of sessions", loaded, [{ sessions: server.sessions.length }]);
    const work = "Ten times the seasons";
    bench.target(work, { atMost: 11, measured: ten.seconds / one.seconds, unit: "times the time" });
    bench.target(work, { atMost: 2, measured: ten.megabytes / one.megabytes, unit: "times the memory" });
  } finally {
    server.close();
  }
}

export async function releases(bench) {
  const counts = [10, bench.quick ? 40 : 2000];
  const contenders = {};
  for (const count of counts) {
    const lake = await lakeOfReleases(bench.folder(), count);
    contenders[`after ${count.toLocaleString("en")} releases`] = () =>
      bench.f1lake(lake, ["sql", "--format", "json", "select row_count from bronze.loads"]);
  }
  const [few, many] = await bench.compare("Opening a lake and reading a table", contenders);
  const answers = [few, many].flatMap(({ stdout }) => JSON.parse(stdout));
  assertAgree(
    "the latest release",
    answers,
    counts.map((count) => ({ row_count: count })),
  );
  const work = `Opening a lake after ${counts[1].toLocaleString("en")} releases, against 10`;
  bench.target(work, { atMost: 1.2, measured: many.seconds / few.seconds, unit: "times the time" });
}

/** Each release replaces the only row of the ledger, which is the cheapest real commit there is. */
async function lakeOfReleases(folder, count) {
  const author = { run_id: "bench", command: "bench" };
  const writer = await LakeWriter.open(folder, { author, claim: () => ({ pipeline: "bench" }) });
  try {
    for (let release = 1; release <= count; release++) {
      await writer.transact((draft) => stageLedger(draft, [{ load_id: "bench", row_count: release }]));
    }
  } finally {
    await writer.close();
  }
  return folder;
}
