import fc from "fast-check";
import { expect, test } from "vitest";
import { buildHistory, calendar, finish, pick, raceId } from "./support.js";

const VERDICT = ["points_available", "can_win_title", "has_clinched_title"];

/** A season of `rounds` whose first races ended in the given orders. */
function season(year, rounds, orders, points, sprints = []) {
  return {
    races: calendar(year, rounds).map((race) => ({
      ...race,
      sprint_date: sprints.includes(race.round) ? race.race_date : null,
    })),
    results: orders.flatMap((order, at) => finish(year, at + 1, order, points)),
  };
}

const repeat = (count, order) => Array(count).fill(order);

// Few and even points make ties common: the first rounds may pay any amount, and the last ones pay their era's.
const PAST_POINTS = [5, 5, 0];
const SCALE = [10, 6, 4];
const DRIVERS = [1, 3, 5];
const RANDOM_SEASONS = fc
  .sample(fc.array(fc.shuffledSubarray(DRIVERS, { minLength: 1 }), { minLength: 7, maxLength: 7 }), {
    seed: 27,
    numRuns: 12,
  })
  .map((orders, at) => ({ year: 1991 + at, orders: [DRIVERS, ...orders] }));

const SEASONS = [
  season(1959, 3, [[1, 3]], [8, 6]),
  season(1967, 11, repeat(10, [1, 3]), [9, 6]),
  season(1988, 16, [...repeat(11, [1, 3]), ...repeat(2, [3])], [9, 6]),
  ...RANDOM_SEASONS.map(({ year, orders }) => season(year, 9, orders, PAST_POINTS)),
  season(2007, 2, [[1, 3]], [10, 8]),
  season(2014, 19, repeat(18, [1, 3])),
  season(2021, 3, [[1, 3]], undefined, [3]),
  season(2022, 2, repeat(2, [1, 3])),
  season(2023, 3, [[1, 3]], undefined, [2, 3]),
  { races: calendar(2024, 4).filter(({ round }) => round !== 3), results: finish(2024, 1, [1, 3]) },
  season(2025, 2, [[1, 3]], undefined, [2]),
];

const built = await buildHistory(["gold.driver_championship", "gold.constructor_championship"], {
  "silver.races": SEASONS.flatMap(({ races }) => races),
  "silver.results": SEASONS.flatMap(({ results }) => results),
  "silver.sprint_results": finish(2025, 2, [1, 3], [8, 7]),
  "silver.constructors": [{ constructor_id: 1, constructor_ref: "mclaren" }],
});

const after = (who, year, round) =>
  built[`gold.${who}_championship`]
    .filter((row) => row.race_id === raceId(year, round))
    .sort((a, b) => a[`${who}_id`] - b[`${who}_id`]);

test.each([
  ["fastest laps and Indianapolis for drivers only", 1959, 1, 2 * 9, 8],
  ["double points", 2014, 18, 50, 86],
  ["the first sprints", 2021, 1, 2 * 26 + 3, 2 * 44 + 5],
  ["later sprints", 2023, 1, 2 * 34, 2 * 59],
  ["nothing after the finale", 2022, 2, 0, 0],
])("the points available count %s", (_what, year, round, driver, team) => {
  expect(after("driver", year, round)[1].points_available).toBe(driver);
  expect(after("constructor", year, round)[1].points_available).toBe(team);
});

test("a result that would be dropped adds nothing", () => {
  expect(pick(after("driver", 1988, 13), ...VERDICT)).toEqual([
    [0, true, true],
    [3 * (9 - 6), false, false],
  ]);
  expect(pick(after("driver", 1967, 6), "points_available")).toEqual([4 * 9, 4 * 9]);
  expect(pick(after("driver", 1967, 10), "points_available")).toEqual([0, 9 - 6]);
});

test("an excluded team cannot win, and does not have to be passed", () => {
  expect(pick(after("constructor", 2007, 1), ...VERDICT)).toEqual([
    [18, false, false],
    [18, true, false],
  ]);
});

test("with a round missing from the calendar, only the leader is known to be in the running", () => {
  expect(pick(after("driver", 2024, 1), ...VERDICT)).toEqual([
    [null, true, null],
    [null, null, false],
  ]);
});

test("after a sprint, its Grand Prix is still to come", () => {
  expect(pick(after("driver", 2025, 2), ...VERDICT)).toEqual(repeat(2, [25, true, false]));
});

/** Every way in which a race can end, retirements included. */
const endings = (drivers) => [
  [],
  ...drivers.flatMap((first) => endings(drivers.filter((other) => other !== first)).map((rest) => [first, ...rest])),
];

/** Those who have the most points, then the most wins, seconds and thirds. */
function champions(races) {
  const merits = DRIVERS.map((driver) =>
    races.reduce((merit, [order, points]) => {
      const place = order.indexOf(driver);
      return place < 0 ? merit : merit + points[place] * 1000 + 10 ** (2 - place);
    }, 0),
  );
  return DRIVERS.filter((_, at) => merits[at] === Math.max(...merits));
}

test("the verdicts are those of trying every way in which the season can end", () => {
  const seen = new Set();
  for (const { year, orders } of RANDOM_SEASONS) {
    for (const round of [7, 8]) {
      let seasons = [orders.slice(0, round).map((order) => [order, PAST_POINTS])];
      for (let next = round; next < 9; next++) {
        seasons = seasons.flatMap((races) => endings(DRIVERS).map((order) => [...races, [order, SCALE]]));
      }
      const contenders = new Set(seasons.flatMap(champions));
      const rows = after("driver", year, round);
      expect(pick(rows, "can_win_title", "has_clinched_title"), `${year}, round ${round}`).toEqual(
        DRIVERS.map((driver) => [contenders.has(driver), contenders.has(driver) && contenders.size === 1]),
      );
      for (const row of rows) {
        if (row.points_behind_leader === row.points_available) seen.add(`tie ${row.can_win_title}`);
        if (row.has_clinched_title) seen.add("clinched");
      }
    }
  }
  expect([...seen].sort()).toEqual(["clinched", "tie false", "tie true"]);
});
