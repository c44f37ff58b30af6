import { openLake } from "../../dist/cli/api.js";
import { startAssistant } from "../../tests/support/assistant.js";
import { lastReleaseCli } from "../support/last-release.js";
import { figure, table } from "../support/markdown.js";
import { seasonLake } from "./sessions.js";

const QUERIES = {
  "A look-up":
    "select driver_ref, race_ref from session_results where session_name = 'Race' and position = 1 order by all",
  "An aggregate of a season's laps":
    "select driver_ref, count(*) as laps from silver.enriched_laps group by 1 order by 1",
  "A join of three tables": `select driver_ref, compound, count(*) as laps from race_laps
    join stints using (session_key, driver_ref, stint_number, compound) join race_pace using (session_key, driver_ref)
    where pace_rank <= 3 group by all order by all`,
  "A full reply": "select session_key, driver_ref, lap_number, lap_duration_s from race_laps order by all limit 500",
};
const ROUNDS = 21;
const WITHOUT_MCP = "0411851";

/** What the server adds to a query, against the same SQL on a lake that is already open in this process. */
export async function mcp(bench) {
  const dir = await seasonLake(bench);
  const lake = await openLake(dir);
  const assistant = await startAssistant({ PATH: process.env.PATH, HOME: bench.folder(), F1LAKE_DIR: dir });
  const results = Object.entries(QUERIES).map(([name, sql]) => ({ name, sql, direct: [], served: [] }));
  try {
    await assistant.lines("select 1");
    for (let round = 0; round < ROUNDS; round++) {
      for (const { name, sql, direct, served } of results) {
        const ours = await timed(direct, async () => (await lake.query(sql)).map((row) => Object.values(row).join()));
        const theirs = await timed(served, () => assistant.lines(sql));
        if (ours.length === 0 || ours.join("\n") !== theirs.join("\n")) throw new Error(`The answers differ: ${name}.`);
      }
    }
  } finally {
    await Promise.all([assistant.close(), lake.close()]);
  }
  const added = Math.max(...results.map(({ direct, served }) => median(served) - median(direct)));
  bench.target("What MCP adds to a query, at worst", { atMost: 50, measured: added, unit: "ms" });
  const rows = results.map(({ name, direct, served }) => [
    name,
    ...[median(direct), median(served), direct[0], served[0]].map(figure),
  ]);
  const header = [
    `Milliseconds, median of ${ROUNDS}`,
    "Direct",
    "Over MCP",
    "Direct, first time",
    "Over MCP, first time",
  ];
  bench.notes.push(table(header, rows));
  await startOfSql(bench, dir);
}

async function timed(times, ask) {
  const started = performance.now();
  const answer = await ask();
  times.push(performance.now() - started);
  return answer;
}

function median(times) {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

/** The server's libraries must cost the other commands nothing. A twentieth is allowed for noise. */
async function startOfSql(bench, dir) {
  const work = "The start of `f1lake sql`";
  const [now, before] = await bench.compare(work, {
    f1lake: () => bench.f1lake(dir, ["sql", "select 1"]),
    [`f1lake at ${WITHOUT_MCP}`]: () => bench.f1lake(dir, ["sql", "select 1"], { cli: lastReleaseCli(WITHOUT_MCP) }),
  });
  bench.target(work, { atMost: 1.05, measured: now.seconds / before.seconds, unit: "times that without the server" });
}
