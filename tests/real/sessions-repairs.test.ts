import { join } from "node:path";
import { expect, test } from "vitest";
import { literal } from "../../common/sql-text.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const [MELBOURNE_2023, SILVERSTONE_2024, BAKU_2024, MELBOURNE_2026] = [7787, 9558, 9598, 11234];
const JOLPICA = `read_csv(${literal(join(RECORDINGS, "reference/jolpica_laps.csv.gz"))})`;

test.skipIf(!hasRecordings)("repairs agree with Jolpica's laps, and none is made where the feed is right", async () => {
  const replay = await startReplay("--whole-seasons");
  const lake = cliLake(replay);
  const sessions = [MELBOURNE_2023, SILVERSTONE_2024, BAKU_2024, MELBOURNE_2026];
  await lake.ok("backfill", ...sessions.flatMap((key) => ["--session", key])).finally(replay.close);

  const races = await lake.rows(`select session_key,
      count(*) filter (lap_number <> source_lap_number) as renumbered,
      count(*) filter (is_phantom_lap) as set_aside,
      count(*) filter (not is_mistimed_lap and lap_number > 1 and abs(lap_duration_s - lap_time_s) > 0.0015) as other_times,
      count(*) filter (running_position <> theirs.position) as other_places,
      count(running_position) as placed
    from silver.enriched_laps inner join ${JOLPICA} as theirs using (race_ref, driver_ref, lap_number)
    group by all order by all`);
  const agreeing = { set_aside: 0, other_times: 0, other_places: 0 };
  expect(races).toMatchObject([
    { ...agreeing, session_key: MELBOURNE_2023, renumbered: 0, other_places: 6, placed: 977 },
    { ...agreeing, session_key: SILVERSTONE_2024, renumbered: 14 },
    { ...agreeing, session_key: BAKU_2024, renumbered: 0 },
    { ...agreeing, session_key: MELBOURNE_2026, renumbered: 960 },
  ]);
});
