// Holds the figures of docs/passes-and-stops.md.
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { literal } from "../../common/sql-text.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const replay = hasRecordings ? await startReplay("--whole-seasons") : undefined;
afterAll(() => replay?.close());

const reference = (name) => `read_csv(${literal(join(RECORDINGS, "reference", name))})`;
/** Every second race of the list, set aside before any rule was tried. */
const HELD_OUT = "race_ref in ('2024-03', '2024-07', '2024-11', '2024-15', '2024-19')";
const CHOSEN_ON = "race_ref in ('2024-05', '2024-09', '2024-13', '2024-17', '2024-21')";
const ON_TRACK = "from gold.race_overtakes where kind = 'on_track' and session_name = 'Race'";
const LAP_CHART_SWAPS = `with laps as (
    select *, lag(running_position) over (partition by session_key, driver_number order by lap_number) as place_before
    from gold.race_laps where session_name = 'Race'
    qualify not (is_neutralised or is_pit_in_lap or list_contains(flag_reasons, 'pit_out'))
  )
  select race_ref, lap_number, car.driver_ref, other.driver_ref as passed_driver_ref
  from laps as car inner join laps as other using (race_ref, lap_number)
  where car.running_position < other.running_position and car.place_before > other.place_before`;

describe.skipIf(!hasRecordings)("the races of 2024 and 2025", () => {
  const lake = cliLake(replay);
  const values = async (sql) => (await lake.rows(sql)).map(Object.values);
  beforeAll(async () => {
    await lake.ok("import", join(RECORDINGS, "f1db/f1db-csv-2026.11.tgz"));
    await lake.ok("backfill", "--season", 2024, "--season", 2025);
  });

  /** The listed passes, and precision and recall against them, to within a lap. */
  async function score(passes, races) {
    const same = `(listed.race_ref, listed.driver_ref, listed.passed_driver_ref) = (ours.race_ref, ours.driver_ref, ours.passed_driver_ref)
      and abs(listed.lap_number - ours.lap_number) <= 1`;
    const [row] = await values(`with listed as (from ${reference("overtakes_2024.csv")} where ${races}),
      ours as (from (${passes}) where ${races})
      select (select count(*) from listed) as passes,
        (select round(avg(exists (from listed where ${same})::int), 2) from ours) as right_share,
        (select round(avg(exists (from ours where ${same})::int), 2) from listed) as found_share`);
    return row;
  }

  test("passes on track agree with RacingPass's lists better than the lap chart does", async () => {
    expect([
      await score(ON_TRACK, HELD_OUT),
      await score(LAP_CHART_SWAPS, HELD_OUT),
      await score(ON_TRACK, CHOSEN_ON),
      await score(LAP_CHART_SWAPS, CHOSEN_ON),
    ]).toEqual([
      [176, 0.92, 0.93],
      [176, 0.83, 0.78],
      [224, 0.92, 0.93],
      [224, 0.8, 0.86],
    ]);
  });

  test("Monaco 2025 has six passes on track, two of them between team-mates", async () => {
    expect(
      await values(`select count(*) as passes, count_if(constructor_ref = passed_constructor_ref)::int as swaps
        ${ON_TRACK} and race_ref = '2025-08'`),
    ).toEqual([[6, 2]]);
  });

  test("in 2025 the changes of order lead every finisher from the grid to the place on the road", async () => {
    expect(
      await values(`with places as (
          select session_key, driver_number, result_status, overtakes_made, grid_position,
            rank() over (partition by session_key order by grid_position nulls last) as slot
          from gold.session_results where season = 2025 and session_name = 'Race' and result_status <> 'did not start'
        ),
        ends as (
          select session_key, driver_number, arg_max(running_position, lap_number) as place from gold.race_laps group by all
        )
        select count(*) as finishers, count_if(slot - place = (
          select count(*) filter (passes.driver_number = places.driver_number)
            - count(*) filter (passed_driver_number = places.driver_number)
          from gold.race_overtakes as passes where passes.session_key = places.session_key
        ))::int as led_there
        from places inner join ends using (session_key, driver_number)
        where result_status = 'finished' and overtakes_made is not null and grid_position is not null`),
    ).toEqual([[384, 384]]);
  });

  test("Miami 2025 lacks its first 23 laps, and a sprint has none, so no passes are counted", async () => {
    expect(
      await values(`select session_name, count(overtakes_made) as counted, count(penalties) as judged
        from gold.session_results where race_ref = '2025-06' and session_kind = 'race' group by all order by all`),
    ).toEqual([
      ["Race", 0, 20],
      ["Sprint", 0, 20],
    ]);
  });

  test.each([
    ["true", [52, 52, 60]],
    ["source = 'race_control'", [52, 48, 52]],
  ])("the stewards' time penalties of 2024 are ours where %s", async (condition, expected) => {
    expect(
      await values(`with theirs as (
          select race_ref, session_name, driver_number, penalty_s, count(*) as given
          from ${reference("penalties_2024.csv")} where kind = 'time_penalty' group by all
        ),
        ours as (
          select race_ref, session_name, driver_number, penalty_s, count(*) as listed
          from gold.race_penalties where season = 2024 and kind = 'time' and ${condition} group by all
        )
        select sum(given)::int as theirs, sum(least(coalesce(given, 0), coalesce(listed, 0)))::int as found, sum(listed)::int as ours
        from theirs full join ours using (race_ref, session_name, driver_number, penalty_s)`),
    ).toEqual([expected]);
  });

  test("in 2025 each penalty that race control calls served has a lap before that notice", async () => {
    expect(
      await values(`select count(*) as notices, count_if(exists (
          from gold.race_penalties as penalties
          where penalties.session_key = notices.session_key and contains(message, 'FOR CAR ' || penalties.driver_number || ' ')
            and given_at < date and served_lap <= notices.lap_number
        ))::int as with_lap
        from silver.cleaned_race_control as notices where season = 2025 and contains(message, 'PENALTY SERVED')`),
    ).toEqual([[23, 23]]);
  });

  test.each([
    ["served at a stop", "2025-12", "piastri", [["time", 10, "served", 43, "race_control", false]]],
    ["added to the time", "2025-09", "max_verstappen", [["time", 10, "added", null, "race_control", false]]],
    ["overturned", "2025-01", "antonelli", [["time", 5, "added", null, "race_control", true]]],
    ["given after the flag", "2024-03", "alonso", [["time", 20, "added", null, "f1db", false]]],
    ["that F1DB has as 10 s", "2025-18", "hamilton", [["time", 5, "added", null, "f1db", false]]],
    ["served in the lane", "2024-23", "norris", [["stop_go", 10, "served", 45, "race_control", false]]],
  ])("a penalty %s", async (_, race, driver, expected) => {
    expect(
      await values(`select kind, penalty_s, outcome, served_lap, source, is_doubtful from gold.race_penalties
        where race_ref = '${race}' and session_name = 'Race' and driver_ref = '${driver}'`),
    ).toEqual(expected);
  });

  test("Norris keeps his tyres through his stop-and-go in Qatar", async () => {
    expect(
      await values(
        "select first_lap, last_lap from gold.stints where session_key = 9655 and driver_number = 4 order by 1",
      ),
    ).toEqual([
      [1, 35],
      [36, 57],
    ]);
  });

  test("a circuit's pit loss changes less from 2024 to 2025 than in-laps and out-laps against the median lap do", async () => {
    expect(
      await values(`with laps as (
          select *, lap_duration_s + lead(lap_duration_s) over (partition by session_key, driver_number order by lap_number)
            - 2 * median(if(is_clean_lap, lap_duration_s, null)) over (partition by session_key) as plain_s
          from gold.race_laps where session_name = 'Race'
        ),
        races as (
          select season, circuit_ref, min(losses.loss_s) as loss_s, median(plain_s) as plain_s
          from laps semi join (from gold.race_pit_stops where track_status is null) using (session_key, driver_number, lap_number)
          left join (select session_key, loss_s from gold.pit_losses where track_status = 'green') as losses using (session_key)
          group by all
        ),
        changes as (
          select now.loss_s, now.plain_s, abs(now.loss_s - past.loss_s) as change_s,
            if(change_s is null, null, abs(now.plain_s - past.plain_s)) as plain_change_s
          from (from races where season = 2025) as now left join (from races where season = 2024) as past using (circuit_ref)
        )
        select unnest([count(loss_s), count(plain_s)]) as races, unnest([count(change_s), count(plain_change_s)]) as circuits,
          round(unnest([min(loss_s), min(plain_s)]), 1) as least_s, round(unnest([max(loss_s), max(plain_s)]), 1) as most_s,
          round(unnest([median(change_s), median(plain_change_s)]), 1) as median_change_s
        from changes`),
    ).toEqual([
      [22, 19, 18.7, 28.1, 0.5],
      [24, 19, 19, 44.1, 1.2],
    ]);
  });

  test("a neutralised stop saves a few seconds", async () => {
    expect(
      await values(`select circuit_ref, slow.track_status, round(green.loss_s - slow.loss_s, 1) as saved_s
        from gold.pit_losses as slow inner join gold.pit_losses as green using (season, session_key, circuit_ref)
        where season = 2025 and green.track_status = 'green' and slow.track_status <> 'green' and saved_s is not null
        order by saved_s, circuit_ref`),
    ).toEqual([
      ["bahrain", "safety_car", 3],
      ["zandvoort", "safety_car", 3.7],
      ["imola", "safety_car", 5.3],
      ["imola", "virtual_safety_car", 5.8],
      ["catalunya", "safety_car", 5.9],
      ["losail", "safety_car", 9],
    ]);
  });

  test("the battles of 2025 agree with Jolpica's lap times and positions", async () => {
    expect(
      await values(`with laps as (from ${reference("jolpica_laps.csv.gz")}),
        theirs as (
          select race_ref, battles.driver_ref, rival_ref, battles.lap_number, gained_s, is_ahead_after,
            sum(rival.lap_time_s - car.lap_time_s) as their_gain_s,
            arg_max(car.position < rival.position, car.lap_number) as they_say_ahead
          from gold.pit_battles as battles
          inner join laps as car using (race_ref, driver_ref)
          inner join laps as rival using (race_ref)
          where season = 2025 and session_name = 'Race' and gained_s is not null and rival.driver_ref = rival_ref
            and rival.lap_number = car.lap_number and car.lap_number between battles.lap_number and rival_lap_number + 1
          group by all
        )
        select count(*) as battles, count_if(abs(gained_s - their_gain_s) <= 0.3)::int as same_gain,
          count_if(is_ahead_after = they_say_ahead)::int as same_order
        from theirs`),
    ).toEqual([[415, 414, 415]]);
  });

  test("a third of the undercuts of 2025 worked", async () => {
    expect(
      await values(`select count(*) as undercuts, count_if(is_ahead_after)::int as worked, round(median(gained_s), 1) as gained_s
        from gold.pit_battles where season = 2025 and not is_ahead_before and disturbed_by is null and gained_s is not null`),
    ).toEqual([[137, 46, 1.5]]);
  });
});
