import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../../common/settings.js";
import { reading } from "../../../jobs/flags/command.js";
import { watchForNews } from "../../../jobs/notify/news.js";
import { Database } from "../../../lake/duckdb/database.js";
import { lockLake } from "../../../lake/folder/lock.js";
import { formula1 } from "../../../pipelines/formula1/index.js";
import { readHealth } from "../../../pipelines/upkeep/health.js";
import { cliLake } from "../../support/cli.js";
import { answering, reply, setClock, startLake } from "../openf1/harness.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const OPENF1_ONLY = {
  ...formula1,
  sources: formula1.sources.map((each) => ({ ...each, poll: each.name === "openf1" ? each.poll : undefined })),
};
const dayOf = (time) => new Date(time).toISOString().slice(0, 10);

async function startHook() {
  const hook = { posts: [], status: 204 };
  const server = createServer(async (request, response) => {
    const post = JSON.parse((await request.toArray()).join(""));
    if (hook.status === 204) hook.posts.push(post);
    response.writeHead(hook.status).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(hook, { url: `http://127.0.0.1:${server.address().port}/` });
}

test("the headline tells current from behind from failing, and the gaps stand under their remedies", async () => {
  const lake = await startLake({ races: 3, sessions: ["Race"] }, {}, OPENF1_ONLY);
  const [first, second, third] = lake.server.sessions;
  const names = lake.server.rows("meetings").map(({ meeting_name }) => `2025 ${meeting_name}`);
  const healthAt = (time) => {
    setClock(time);
    return reading({ dir: lake.dir }, (reader) => readHealth(reader, formula1, Infinity));
  };
  const newest = `The newest race is the ${names[0]}, of ${dayOf(first.end)}. Its result is provisional.`;
  setClock(first.end + HOUR);
  await lake.backfill({ sessions: [first.key] });
  expect(await healthAt(second.end)).toMatchObject({
    state: "current",
    headline: `Current. ${newest}`,
    gaps_by_remedy: [],
  });
  expect(await healthAt(third.end + 4 * HOUR)).toMatchObject({
    state: "behind",
    healthy: true,
    headline: `Behind: 2 finished races have no result. ${newest}`,
  });
  const { code, stdout } = await cliLake(undefined, { F1LAKE_DIR: lake.dir }).run("status");
  expect([code, stdout.split("\n")[0]]).toEqual([0, `Behind: 2 finished races have no result. ${newest}`]);
  expect(stdout).toMatch(new RegExp(`Gaps \\(2\\)\\. \`f1lake run\` fetches.*${names[2]}.*${names[1]}`, "s"));

  // The run finds nothing of the two races, and has a clock that is a year ahead.
  lake.server.intercept = answering(/session_key=/, reply(404, { detail: "No results found." }));
  await lake.poll();
  setClock(third.end + 365 * DAY);
  await lake.running({ command: "run" }, async () => {});
  const waiting = await healthAt(third.end + 5 * HOUR);
  expect(waiting.gaps_by_remedy).toMatchObject([
    {
      remedy: expect.stringContaining("once a source has them"),
      gaps: [{ date: dayOf(third.end) }, { date: dayOf(second.end) }],
    },
    { remedy: expect.stringMatching(/^Wait/), gaps: [{ lacks: "OpenF1 has no data" }] },
  ]);
  expect(waiting.notes).toContainEqual(expect.stringContaining("1 run is dated in the future"));
  expect(dayOf(waiting.runs[0].started_at)).toBe(dayOf(third.end + 4 * HOUR));

  lake.server.intercept = answering(/./, reply(401, { detail: "Invalid token" }));
  await lake.poll();
  expect(await healthAt(third.end + 6 * HOUR)).toMatchObject({
    state: "failing",
    healthy: false,
    headline: expect.stringMatching(/^Failing: .* attention, and 2 finished races have no result\. The newest race/),
  });
});

test("a result is posted once when it arrives and once when it is revised, even if the webhook was down", async () => {
  const hook = await startHook();
  const lake = await startLake({ races: 1 }, {}, OPENF1_ONLY);
  const [qualifying, race] = lake.server.sessions;
  const settings = readSettings({ F1LAKE_DIR: lake.dir, F1LAKE_WEBHOOK_URL: hook.url, F1LAKE_WEBHOOK_ON: "data" });
  const warnings = [];
  const postsAt = async (time) => {
    setClock(time);
    const announce = await watchForNews(settings, { warn: (text) => warnings.push(text) });
    await announce((await lake.poll()).runId);
    return hook.posts.splice(0);
  };
  const event = `2025 ${lake.server.rows("meetings")[0].meeting_name}`;
  setClock(qualifying.end + HOUR);
  await lake.poll();

  hook.status = 404;
  expect([await postsAt(race.end + HOUR), warnings]).toEqual([[], [expect.stringContaining("HTTP 404")]]);
  hook.status = 204;
  const [winner, second] = (await lake.rows("select driver_name from gold.grand_prix_results order by position")).map(
    (row) => row.driver_name,
  );
  expect(await postsAt(race.end + 2 * HOUR)).toMatchObject([
    {
      status: "data",
      text: `${event}, Race: ${winner} won.`,
      results: [{ event, session: "Race", winner, is_revised: false }],
    },
  ]);

  lake.server.revise = (endpoint, _key, rows) =>
    endpoint === "weather" ? rows.map((row) => ({ ...row, humidity: 1 })) : rows;
  expect(await postsAt(race.end + 1.1 * DAY)).toEqual([]);
  const swapped = (row) => ({ ...row, position: { 1: 2, 2: 1 }[row.position] ?? row.position });
  lake.server.revise = (endpoint, key, rows) =>
    endpoint === "session_result" && key === race.key ? rows.map(swapped) : rows;
  expect(await postsAt(race.end + 7.1 * DAY)).toMatchObject([
    { text: `Revised: ${event}, Race: ${second} won.`, release: 4 },
  ]);
  expect(await postsAt(race.end + 7.2 * DAY)).toEqual([]);
});

test("a webhook that is for data alone hears of no failure, and another word is refused", async () => {
  const hook = await startHook();
  const run = (F1LAKE_WEBHOOK_ON) => cliLake(undefined, { F1LAKE_WEBHOOK_URL: hook.url, F1LAKE_WEBHOOK_ON }).run("run");
  expect([(await run("data")).code, hook.posts]).toEqual([75, []]);
  expect([(await run("data, failure")).code, hook.posts]).toMatchObject([75, [{ status: "try later" }]]);
  expect(await run("results")).toMatchObject({ code: 2, stderr: expect.stringContaining("failure, data, or both") });
});

test("a lock is reported once it has been held too long, but not the name that a dead writer left", async () => {
  const hook = await startHook();
  const lake = cliLake(undefined, { F1LAKE_WEBHOOK_URL: hook.url });
  const [csv, holder] = [join(lake.env.HOME, "a.csv"), join(lake.dir, "_state/writer.json")];
  writeFileSync(csv, "n\n1\n");
  await lake.ok("import", csv, "--as", "a");
  const db = await Database.open();
  const unlock = await lockLake(db, lake.dir, "backfill");
  expect([(await lake.run("run")).code, hook.posts]).toEqual([75, []]);

  const since = new Date(Date.now() - 3 * HOUR).toISOString();
  const old = { ...JSON.parse(readFileSync(holder, "utf8")), since };
  writeFileSync(holder, JSON.stringify(old));
  const told = expect.stringMatching(/`f1lake backfill` \(pid \d+ .* has held the lock/);
  expect(await lake.run("run")).toMatchObject({ code: 75, stderr: told });
  expect(hook.posts).toMatchObject([{ status: "try later", text: told }]);
  const status = await lake.run("status");
  expect(status).toMatchObject({ code: 1, stdout: told });

  await unlock();
  db.close();
  writeFileSync(holder, JSON.stringify({ ...old, pid: 2 ** 22 + 1 }));
  expect((await lake.run("status")).stdout).not.toContain("held the lock");
});
