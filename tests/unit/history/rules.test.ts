import { expect, test } from "vitest";
import { wholeCalendar } from "./openf1-side.js";
import { buildHistory, finish, pick, raceId } from "./support.js";

const ORDER = [1, 2, 3, 4];
const OLD = [8, 6, 4, 3];
const TENS = [10, 8, 6, 5];
/** A race with some cells changed, by index in its order. */
const race = (season, round, points, changes = {}, order = ORDER) =>
  finish(season, round, order, points).map((row, index) => ({ ...row, ...changes[index] }));
const published = (who, season, round, rows) =>
  rows.map(([id, points, wins], index) => ({
    [`${who}_standings_id`]: raceId(season, round) * 10 + index,
    race_id: raceId(season, round),
    ...{ [`${who}_id`]: id, position: index + 1, points, wins, is_excluded: false },
  }));
const AFTER_ONE_RACE = [
  [1, 25, 1],
  [2, 18, 0],
  [3, 15, 0],
  [4, 12, 0],
];

const built = await buildHistory(
  [
    "gold.marque_careers",
    "gold.constructor_careers",
    "gold.driver_seasons",
    "gold.grand_prix_results",
    "silver.race_entries",
  ],
  {
    "silver.races": [
      ...[1956, 1966, 1975, 2003, 2004, 2005, 2006, 2007, 2008, 2011, 2012, 2013, 2015, 2019, 2021, 2022, 2025].flatMap(
        (season) => wholeCalendar(season, 1),
      ),
      ...wholeCalendar(2010, 2),
      ...wholeCalendar(2016, 2),
      wholeCalendar(2017, 2)[1],
    ],
    "silver.drivers": [...ORDER, 5].map((id) => ({
      driver_id: id,
      full_name: ["Ana", "Bo", "Cy", "Di", "Ed"][id - 1],
    })),
    "silver.constructors": [
      { constructor_id: 1, constructor_ref: "alba", constructor_name: "Alba" },
      { constructor_id: 2, constructor_ref: "tec-mec", constructor_name: "Tec-Mec" },
      { constructor_id: 3, constructor_ref: "alba-repco", constructor_name: "Alba-Repco" },
    ],
    "silver.results": [
      // Ed takes over Ana's winning car, and they share its points and the fastest lap.
      ...race(1956, 1, OLD, { 0: { points: 4 } }),
      { ...race(1956, 1, OLD)[0], result_id: 99_000_000, driver_id: 5, points: 5 },
      ...race(1966, 1, [9, 6, 4, 3], {}, [5, 1, 3]),
      ...race(1975, 1, [4.5, 3, 2, 1.5]).slice(0, 1),
      ...race(2003, 1, TENS, { 1: { position: 1, points: 10 } }).slice(0, 2),
      ...race(2004, 1, TENS, { 3: { position: 3, points: 6 } }),
      ...race(2005, 1, TENS, { 1: { grid_position: 1 } }),
      ...race(2006, 1, TENS, { 3: { driver_id: 3 } }),
      ...race(2007, 1, TENS).toSpliced(1, 1),
      ...race(2008, 1, TENS, { 0: { grid_position: 5 } }),
      ...[2010, 2011, 2012, 2013, 2015].flatMap((season) => race(season, 1)),
      ...race(2016, 2),
      ...race(2017, 2),
      ...race(2019, 1, [25, 19, 15, 12]),
      ...race(2021, 1),
      ...race(2022, 1, [13, 10, 8, 6]),
      ...race(2025, 1, [26, 18, 15, 12]),
    ],
    "silver.sprint_results": race(2021, 1, [3, 2, 1, 1]),
    "silver.qualifying": [
      [2005, 2, 1],
      [2008, 3, 1],
      [2019, 1, 2],
      [2019, 2, 2],
    ].map(([season, driver_id, qualifying_position], qualify_id) => ({
      ...{ qualify_id, race_id: raceId(season, 1), driver_id, qualifying_position },
    })),
    "silver.driver_standings": [
      ...[1, 2].flatMap((round) => published("driver", 2010, round, AFTER_ONE_RACE)),
      ...published("driver", 2011, 1, [[2, 18, 0], [1, 17, 1], ...AFTER_ONE_RACE.slice(2)]),
      ...published("driver", 2012, 1, AFTER_ONE_RACE.slice(0, 3)),
      ...published("driver", 2013, 1, AFTER_ONE_RACE.with(2, AFTER_ONE_RACE[3]).with(3, AFTER_ONE_RACE[2])),
      ...published("driver", 2016, 2, [[1, 50, 2]]),
    ],
    "silver.constructor_standings": published("constructor", 2015, 1, [
      [1, 43, 1],
      [2, 25, 0],
    ]),
  },
);

const doubtsOf = (season) =>
  pick(
    built.doubts.filter((row) => row.season === season),
    "doubt",
  ).sort();
const rowsOf = (table, season) => built[`gold.${table}`].filter((row) => row.season === season);
const poles = (season) =>
  pick(
    rowsOf("grand_prix_results", season).filter((row) => row.is_pole),
    "full_name",
  );

test.each([
  [1975, "Race 1, Race: the source gives Ana 4.5 points for place 1"],
  [2003, "Race 1, Race: the source has 2 winners"],
  [2004, "the source gives place 3 to Cy and Di"],
  [2005, "the source gives grid slot 1 to Ana and Bo"],
  [2006, "the source lists Cy 2 times"],
  [2007, "nobody in one of the first ten places"],
  [2008, "no car in the first grid slot"],
  [2011, "after the Race 1 Ana has 17 points in the published standings and 25 by the results"],
  [2012, "Di is missing from the published standings"],
  [2013, "the published places repeat, or are not in order of points"],
  [2015, "constructors' championship: after the Race 1 Tec-Mec has 25 points in the published standings and 27"],
  [2016, "Race 1 cannot be counted, because it has no result"],
  [2017, "Race 2 cannot be counted, because an earlier round is in no calendar"],
  [2019, "Qualifying: the source gives place 2 to Ana and Bo"],
  [2021, "Sprint: the source gives Di 1 points for place 4"],
  [2025, "the source gives Ana 26 points for place 1"],
])("the one fault of %i gives one doubt: %s", (season, words) => {
  expect(doubtsOf(season)).toEqual([expect.stringContaining(words)]);
});

test("a shared drive, a point for the fastest lap and a race cut short are no faults", () => {
  expect([1956, 2022].flatMap(doubtsOf)).toEqual([]);
});

test("a race has one pole: not a relief driver's, and the fastest qualifier's where the grid does not tell", () => {
  expect([1956, 2005, 2008].map(poles)).toEqual([["Ana"], ["Bo"], ["Cy"]]);
  expect(pick(rowsOf("grand_prix_results", 2005), "has_doubtful_grid")).toEqual([true, true, false, false]);
  expect(rowsOf("grand_prix_results", 1956).some((row) => row.has_doubtful_grid)).toBe(false);
});

test("a doubtful place, points or qualifying place is marked on its own row", () => {
  const marked = (table, mark) =>
    pick(
      built[table].filter((row) => row[mark]),
      "season",
      "full_name",
    )
      .sort()
      .join(" ");
  expect(marked("gold.grand_prix_results", "has_doubtful_place")).toBe(
    "2003,Ana 2003,Bo 2004,Cy 2004,Di 2006,Cy 2006,Cy",
  );
  expect(marked("gold.grand_prix_results", "has_doubtful_points")).toBe("1975,Ana 2025,Ana");
  expect(marked("silver.race_entries", "has_doubtful_qualifying")).toBe("2019,Ana 2019,Bo");
});

test("standings published for a round without results are left out, and crown nobody", () => {
  expect(doubtsOf(2010)).toContainEqual(expect.stringContaining("standings after the Race 2 but no result of it"));
  expect(new Set(pick(rowsOf("driver_championship", 2010), "round"))).toEqual(new Set([1]));
  expect(rowsOf("driver_seasons", 2010)[0]).toMatchObject({ is_champion: false, is_partial: true });
});

test("published standings outlast a gap, but what the results add to them is unknown", () => {
  expect(rowsOf("driver_championship", 2016)).toMatchObject([
    { round: 2, points: 50, points_scored: null, podiums: null, differs_from_results: false },
  ]);
});

test("published points that differ are shown and marked, and give no title against the results", () => {
  expect(
    pick(rowsOf("driver_seasons", 2011), "championship_points", "differs_from_results", "is_champion").slice(0, 2),
  ).toEqual([
    [17, true, false],
    [18, false, false],
  ]);
  expect(rowsOf("driver_championship", 2012).at(-1)).toMatchObject({ points: 12, position: null, basis: "derived" });
});

test("a marque joins its engines, and enters a race once however many it has there", () => {
  const [alba, tecMec] = built["gold.marque_careers"];
  const names = built["gold.constructor_careers"].filter((row) => row.constructor_ref.startsWith("alba"));
  const total = (measure) => names[0][measure] + names[1][measure];
  expect(alba).toMatchObject({
    marque: "Alba",
    constructor_refs: ["alba", "alba-repco"],
    entries: total("entries") - 1,
    wins: total("wins"),
    titles: total("titles"),
  });
  expect(names[1]).toMatchObject({ wins: 1, titles: 1 });
  expect(tecMec.marque).toBe("Tec-Mec");
});
