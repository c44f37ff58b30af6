import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { scratchDir } from "../support/scratch.js";

const COPY = join(RECORDINGS, "kaggle/through-2024");

describe.skipIf(!hasRecordings)("the history through 2024", () => {
  const lake = cliLake();
  const values = async (sql) => (await lake.rows(sql)).map(Object.values);

  beforeAll(async () => {
    await lake.ok("import", COPY);
    await lake.ok("import", join(RECORDINGS, "kaggle/lap_times-1996-2020.csv.gz"));
  });

  test("every row is kept", async () => {
    const counts = ["races", "results", "qualifying", "lap_times", "quarantine"].map(
      (name) => `(select count(*) from silver.${name}) as ${name}`,
    );
    expect(await values(`select ${counts}`)).toEqual([[1125, 26759, 10494, 490904, 0]]);
  });

  test("the study's table has 9,815 rows and 1,380 podiums", async () => {
    expect(
      await values("select count(*), sum(top_3::int) from gold.podium_study where race_date <= '2023-07-30'"),
    ).toEqual([[9815, 1380]]);
  });

  test("careers match the record books", async () => {
    expect(
      await values(`select full_name, starts, wins, podiums, poles, titles from gold.driver_careers
        where full_name in ('Lewis Hamilton', 'Juan Fangio', 'Ayrton Senna') order by wins`),
    ).toEqual([
      ["Juan Fangio", 51, 24, 35, 29, 5],
      ["Ayrton Senna", 161, 41, 80, 65, 3],
      ["Lewis Hamilton", 356, 105, 202, 104, 7],
    ]);
  });

  test.each([
    ["driver", { 1957: 6, 1962: 9, 1965: 7, 1979: 13, 1980: 13, 1988: 15, 1992: 11, 2002: 11, 2014: 19, 2023: 17 }],
    ["constructor", { 1988: 11, 1996: 12, 2002: 13, 2014: 16, 2020: 13, 2023: 16, 2024: 24 }],
  ])("every %s's title is clinched by its winner, when the record says", async (who, known) => {
    const rows = `(select *, bool_or(is_final_round and position = 1) over whole as is_champion,
        max(points) filter (is_final_round) over whole as final_points
      from gold.${who}_championship window whole as (partition by season, ${who}_id))`;
    expect(
      await values(`select season, round, ${who}_ref from ${rows}
        where is_champion and not can_win_title or has_clinched_title and is_champion is not true
          or can_win_title is null and not differs_from_results
          or is_champion and is_final_round and has_clinched_title is not true or final_points > points + points_available + 0.02`),
    ).toEqual([]);
    const clinched = await values(`select season, min(round) from ${rows} where has_clinched_title group by season`);
    expect(Object.fromEntries(clinched)).toMatchObject(known);
  });

  test("Senna beat Prost in 1988 with fewer points scored", async () => {
    expect(
      await values(`select full_name, championship_points, points_scored from gold.driver_seasons
        where season = 1988 and championship_position <= 2 order by championship_position`),
    ).toEqual([
      ["Ayrton Senna", 90, 94],
      ["Alain Prost", 87, 105],
    ]);
  });

  test("the exclusions of 1997 and 2007 stand, and the totals that the source has wrong are put right", async () => {
    expect(await values("select season, full_name, points from gold.driver_championship where is_excluded")).toEqual([
      [1997, "Michael Schumacher", 78],
    ]);
    expect(
      await values(`select season, constructor_name, points from gold.constructor_championship where is_final_round
        and (season, position) in ((1961, 1), (1995, 1), (1995, 2), (2000, 2), (2007, 1)) order by season, position`),
    ).toEqual([
      [1961, "Ferrari", 40],
      [1995, "Benetton", 137],
      [1995, "Williams", 112],
      [2000, "McLaren", 152],
      [2007, "Ferrari", 204],
    ]);
  });

  test("three races have two winners, and a 16-minute stop is a suspension", async () => {
    expect(
      await values(
        "select distinct season from gold.grand_prix_results where position = 1 and is_shared_drive order by 1",
      ),
    ).toEqual([[1951], [1956], [1957]]);
    expect(
      await values("select is_suspension from silver.pit_stops where race_id = 853 and lane_duration_ms = 1004718"),
    ).toEqual([[true]]);
  });

  test("without the standings files, the rules give the same final points in every season", async () => {
    const folder = scratchDir();
    for (const file of readdirSync(COPY).filter((name) => !name.includes("standings")))
      cpSync(join(COPY, file), join(folder, file));
    const derived = cliLake();
    await derived.ok("import", folder);
    for (const who of ["driver", "constructor"]) {
      const final = `select season, ${who}_id, round(points, 2) as points, wins, position = 1 as is_first
        from gold.${who}_championship where is_final_round and points > 0 order by all`;
      expect(await derived.rows(`select distinct basis from gold.${who}_championship`)).toEqual([{ basis: "derived" }]);
      expect(await derived.rows(final)).toEqual(await lake.rows(final));
    }
  });
});
