import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { literal } from "../../common/sql-text.js";
import { LakeReader } from "../../lake/read/reader.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";

const LAST_SEASON = 2025;
const listOf = (name) => `(from (select unnest("${name}", recursive := true) from f1db) where year <= ${LAST_SEASON})`;

// A driver is the one of F1DB who most often has the same car in the same race, and a like name or the same birthday.
const SETUP = `
  create temp table f1db as from read_json(${literal(join(RECORDINGS, "reference/f1db-v2026.11.0.json.gz"))},
    maximum_object_size = 100000000, sample_size = -1, map_inference_threshold = -1, field_appearance_threshold = 0);
  create temp table their_results as from ${listOf("race-results")};
  create temp table same_driver as
    select driver_id, mode(driverId) as driverId
    from gold.grand_prix_results as ours
    join silver.drivers using (driver_id)
    join their_results as theirs on (year, theirs.round, driverNumber::integer) = (season, ours.round, driver_number)
    join (select unnest(drivers, recursive := true) from f1db) as people on people.id = driverId
    where dateOfBirth::date = birth_date or jaro_winkler_similarity(strip_accents(name), strip_accents(driver_name)) > 0.85
    group by driver_id;
  create temp table careers as
    with ours as (
      select driver_id, driver_name, sum(columns('^(starts|wins|podiums|poles|points_scored)$')), count(*) filter (is_champion) as titles
      from gold.driver_seasons where season <= ${LAST_SEASON} group by all
    ),
    raced as (
      select driverId,
        count(distinct (year, round)) filter (position not in ('DNQ', 'DNPQ', 'DNS', 'DNP', 'EX')) as their_starts,
        count(distinct (year, round)) filter (position = '1') as their_wins,
        count(distinct (year, round)) filter (position in ('1', '2', '3')) as their_podiums
      from their_results group by all
    ),
    scored as (
      select driverId, sum(points::double) as points
      from (from their_results union all by name from ${listOf("sprint-race-results")}) group by all
    ),
    first_slots as (select driverId, count(*) as n from ${listOf("starting-grid-positions")} where position = '1' group by all),
    champions as (select driverId, count(*) as n from ${listOf("season-driver-standings")} where position = '1' group by all)
    select ours.*, raced.*, coalesce(points, 0) as their_points, coalesce(first_slots.n, 0) as their_poles,
      coalesce(champions.n, 0) as their_titles
    from ours join same_driver using (driver_id) join raced using (driverId) join scored using (driverId)
    left join first_slots using (driverId) left join champions using (driverId);
  create temp table finals as
    select season, driver_name, championship_points, championship_position, theirs.points::double as their_points,
      try_cast(theirs.position as integer) as their_position,
      count(*) over (partition by season, round(their_points)) > 1 as is_tied
    from gold.driver_seasons join same_driver using (driver_id)
    join ${listOf("season-driver-standings")} as theirs using (driverId)
    where year = season and their_points > 0`;

describe.skipIf(!hasRecordings)(`the history through ${LAST_SEASON} beside F1DB`, () => {
  let reader;
  const values = async (sql) => (await reader.rows(sql)).map(Object.values);

  beforeAll(async () => {
    const lake = cliLake();
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    reader = await LakeReader.open(lake.dir);
    await reader.expose(SETUP);
    await reader.db.run(SETUP);
  });
  afterAll(() => reader?.close());

  test("every matched driver has the same wins, podiums, poles and titles", async () => {
    expect(await values("select count(*), sum(wins), sum(titles) from careers")).toEqual([[848, 1152, 76]]);
    expect(
      await values(`select driver_name, poles, their_poles from careers
        where (wins, podiums, poles, titles) <> (their_wins, their_podiums, their_poles, their_titles)`),
    ).toEqual([]);
  });

  test("starts differ by a few races at most", async () => {
    expect(
      await values("select count(*) filter (starts <> their_starts), max(abs(starts - their_starts)) from careers"),
    ).toEqual([[57, 3]]);
  });

  test("career points differ only by sevenths of a point in 1954, and by a shared drive of 1956", async () => {
    expect(
      await values(`select driver_name, round(points_scored - their_points, 2) from careers
        where abs(points_scored - their_points) > 0.02 order by all`),
    ).toEqual([
      ["Alberto Ascari", -0.14],
      ["Jean Behra", -0.14],
      ["Juan Fangio", 1.5],
      ["Stirling Moss", -0.14],
    ]);
  });

  test("the drivers' final standings agree but for those sevenths and the order of ties", async () => {
    expect(
      await values("select count(*), count(*) filter (championship_position <> their_position) from finals"),
    ).toEqual([[1545, 178]]);
    expect(
      await values(`select season, driver_name from finals where abs(championship_points - their_points) > 0.02
        or not is_tied and championship_position is distinct from their_position order by all`),
    ).toEqual([
      [1954, "Alberto Ascari"],
      [1954, "Jean Behra"],
      [1954, "Stirling Moss"],
    ]);
  });

  test("the constructors' final points agree, except where F1DB splits a team by engine", async () => {
    expect(
      await values(`with theirs as (
          select year as season, list(points::double order by points::double) as points
          from ${listOf("season-constructor-standings")} where points::double > 0 group by all
        ),
        ours as (
          select season, list(championship_points order by championship_points) as points
          from gold.constructor_seasons where championship_points > 0 and championship_position is not null group by all
        )
        select season from theirs left join ours using (season) where theirs.points is distinct from ours.points order by all`),
    ).toEqual([[1982], [1983], [1984], [1985], [1991]]);
  });

  test("every marque has the same wins and titles", async () => {
    const theirs = `select constructorId, count(distinct (year, round)) as wins,
        (select count(*) from ${listOf("season-constructor-standings")} as final
          where final.position = '1' and final.constructorId = won.constructorId) as titles
      from (select unnest("race-results", recursive := true) from f1db) as won
      where position = '1' and printf('%d-%02d', year, round) <= (select max(race_ref) from gold.grand_prix_results)
      group by constructorId order by constructorId`;
    const ours = await values(
      "select replace(lower(marque), ' ', '-'), wins, titles from gold.marque_careers where wins > 0 order by 1",
    );
    expect(ours.length).toBeGreaterThan(30);
    expect(ours).toEqual(await values(theirs));
  });

  test("the doubts are few, and F1DB bears out those about standings and grids", async () => {
    expect(await values("select check_name, count(*) from silver.failed_checks group by all order by all")).toEqual([
      ["a car that finished completed the distance", 1],
      ["no two cars share a grid slot", 74],
      ["no two drivers share a place in qualifying", 3],
      ["places follow the race times", 5],
      ["places in qualifying follow the times", 9],
      ["published standings are those of the results", 8],
    ]);
    expect(
      await values(`select count(*), count(*) filter (derived_points = theirs.points::double)
        from gold.driver_championship as ours join same_driver using (driver_id)
        join ${listOf("driver-standings")} as theirs using (driverId, round) where year = season and differs_from_results`),
    ).toEqual([[5, 5]]);
    expect(
      await values(`select year, round from ${listOf("starting-grid-positions")} where position <> 'PL'
      group by year, round, position having count(distinct driverNumber) > 1`),
    ).toEqual([[2025, 9]]);
  });
});
