import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startSampleServer } from "../../dist/sample/server.js";
import { assertAgree } from "../support/bench.js";

const FILES = 50;
const LAPS = "select session_key, driver_ref, count(*) as laps from race_laps";

/** Half read the laps, and half read one of those and the results. Every one changes with a new race. */
function sqlFiles(folder) {
  for (let n = 0; n < FILES / 2; n++) {
    const key = "-- key: session_key, driver_ref\n";
    writeFileSync(join(folder, `laps_${n}.sql`), `${key}${LAPS} where lap_number > ${n % 5} group by all`);
    writeFileSync(
      join(folder, `gains_${n}.sql`),
      `select driver_ref, sum(laps) as laps, sum(positions_gained) as gained
      from laps_${n} join session_results using (session_key, driver_ref) group by all`,
    );
  }
  return folder;
}

export async function ownTables(bench) {
  const sample = await startSampleServer({ races: 2, earlierSeasons: 1, sessions: ["Race"], now: Date.now });
  try {
    const env = { F1LAKE_OPENF1_URL: sample.openf1Url, F1LAKE_KAGGLE_URL: sample.kaggleUrl };
    const plain = bench.folder();
    await bench.f1lake(plain, ["run"], { env });
    const own = bench.folder(plain);
    await bench.f1lake(own, ["run", "--pipeline", sqlFiles(bench.folder())], { env });
    const [{ meeting_key: latest }] = await bench.rows(own, "select max(meeting_key) as meeting_key from race_laps");

    const added = async (work, atMost, command) => {
      const runs = await bench.compare(work, {
        "built-in tables": () => command(plain),
        [`with ${FILES} SQL files`]: () => command(own),
      });
      const measured = runs[1].seconds - runs[0].seconds;
      bench.target(`${work}: what ${FILES} SQL files add`, { atMost, measured, unit: "s" });
      return runs[1];
    };
    const idle = await added("A `run` that changes no input", 0.1, (lake) => bench.f1lake(lake, ["run"], { env }));
    if (!idle.stdout.startsWith("Nothing new")) throw new Error(`The run was not idle: ${idle.stdout}`);
    const { folder } = await added("A new race", 1, async (lake) => {
      const copy = bench.folder(lake);
      return { folder: copy, ...(await bench.f1lake(copy, ["backfill", "--meeting", latest - 1], { env })) };
    });
    const changed =
      "select count(*) as tables from (select unnest(changed) as name from ops.releases qualify release = max(release) over ())";
    assertAgree(
      "the tables that changed",
      await bench.rows(folder, `${changed} where regexp_matches(name, '_\\d+$')`),
      [{ tables: FILES }],
    );
    const ordered = (sql) => bench.rows(folder, `from (${sql}) order by all`);
    assertAgree("a SQL file's rows", await ordered("from laps_0"), await ordered(`${LAPS} group by all`));
  } finally {
    await sample.close();
  }
}
