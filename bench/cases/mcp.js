import { openLake } from "../../dist/cli/api.js";
import { startAssistant } from "../../tests/support/assistant.js";
import { LAST_RELEASE, lastReleaseCli } from "../support/last-release.js";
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
const CALLS = 21;

/** What the server adds to a query, against the same SQL on a lake that is already open in this process. */
export async function mcp(bench) {
  const dir = await seasonLake(bench);
  const lake = await openLake(dir);
  const assistant = await startAssistant({ PATH: process.env.PATH, HOME: bench.folder(), F1LAKE_DIR: dir });
  const results = [];
  try {
    for (const [name, sql] of Object.entries(QUERIES)) {
      const direct = await timed(async () => (await lake.query(sql)).map((row) => Object.values(row).join()));
      const served = await timed(() => assistant.lines(sql));
      if (direct.lines.length === 0 || direct.lines.join("\n") !== served.lines.join("\n")) {
        throw new Error(`The answers differ on: ${name}.`);
      }
      results.push([name, direct.ms, served.ms]);
    }
  } finally {
    await Promise.all([assistant.close(), lake.close()]);
  }
  const added = Math.max(...results.map(([, direct, served]) => served - direct));
  bench.target("What MCP adds to a query, at worst", { atMost: 50, measured: added, unit: "ms" });
  const rows = results.map(([name, ...times]) => [name, ...times.map(figure)]);
  bench.notes.push(table([`Median of ${CALLS} calls in a row`, "Direct, ms", "Over MCP, ms"], rows));
  await startOfSql(bench, dir);
}

async function timed(ask) {
  const times = [];
  let lines;
  for (let call = 0; call < CALLS; call++) {
    const started = performance.now();
    lines = await ask();
    times.push(performance.now() - started);
  }
  return { lines, ms: times.toSorted((a, b) => a - b)[CALLS >> 1] };
}

/** The server's libraries must cost the other commands nothing. A twentieth is allowed for noise. */
async function startOfSql(bench, dir) {
  const work = "The start of `f1lake sql`";
  const [now, before] = await bench.compare(work, {
    f1lake: () => bench.f1lake(dir, ["sql", "select 1"]),
    [`f1lake at ${LAST_RELEASE}`]: () => bench.f1lake(dir, ["sql", "select 1"], { cli: lastReleaseCli() }),
  });
  bench.target(work, { atMost: 1.05, measured: now.seconds / before.seconds, unit: "times the last release's" });
}
