import { expect, test } from "vitest";
import { buildHistory, calendar, finish, pick, raceId } from "./support.js";

const OLD_POINTS = [9, 6, 4, 3];
const rounds = (season, count, order, points) =>
  calendar(season, count).flatMap(({ round }) => finish(season, round, order(round), points));

const built = await buildHistory(["gold.driver_careers", "gold.constructor_careers"], {
  "silver.races": [
    [1957, 1],
    [1967, 11],
    [1988, 16],
    [1997, 17],
    [2007, 1],
    [2020, 5],
    [2022, 2],
    [2023, 1],
  ].flatMap(([season, count]) => calendar(season, count)),
  "silver.drivers": [{ driver_id: 1, driver_ref: "michael_schumacher" }],
  "silver.constructors": [
    { constructor_id: 1, constructor_ref: "mclaren" },
    { constructor_id: 2, constructor_ref: "racing_point" },
  ],
  "silver.results": [
    ...finish(1957, 1, [1, 3]),
    ...rounds(1967, 11, () => [1, 2, 3], OLD_POINTS),
    ...rounds(1988, 16, (round) => (round <= 7 ? [1, 3] : round <= 13 ? [3, 1] : [5, 3]), OLD_POINTS),
    ...rounds(1997, 17, () => [1, 3]),
    ...finish(2007, 1, [1, 3]),
    ...rounds(2020, 5, () => [3, 1]),
    ...finish(2022, 1, [1, 3, 5], [10, 6, 4]),
    ...finish(2022, 2, [6, 3, 5, 1], [10, 6, 4, 2]),
    ...finish(2023, 1, [1, 3]),
  ],
  "silver.sprint_results": finish(2022, 2, [7, 5], [8, 3]),
  "silver.driver_standings": [
    { driver_standings_id: 1, race_id: raceId(2023, 1), driver_id: 3, position: 1, points: 18, is_excluded: false },
    { driver_standings_id: 2, race_id: raceId(2023, 1), driver_id: 1, position: 2, points: 25, is_excluded: true },
  ],
});

const after = (who, season, round) =>
  built[`gold.${who}_championship`]
    .filter((row) => row.race_id === raceId(season, round))
    .sort((a, b) => (a.position ?? 99) - (b.position ?? 99));

test("in 1988 only the best eleven results count, so the top scorer can lose", () => {
  expect(pick(after("driver", 1988, 16).slice(0, 2), "driver_id", "points", "points_scored", "wins")).toEqual([
    [1, 87, 99, 7],
    [3, 84, 114, 6],
  ]);
  expect(pick(after("constructor", 1988, 16).slice(0, 2), "constructor_id", "points")).toEqual([
    [2, 114],
    [1, 99],
  ]);
});

test("in 1967 each half drops a result, and only a team's best car scores", () => {
  expect([5, 6, 7, 11].map((round) => after("driver", 1967, round)[0].points)).toEqual([45, 45, 54, 81]);
  expect(after("constructor", 1967, 11)[0]).toMatchObject({ points: 81, points_scored: 165, wins: 11, podiums: 22 });
});

test("there is no constructors' championship before 1958", () => {
  expect(after("driver", 1957, 1)).toHaveLength(2);
  expect(after("constructor", 1957, 1)).toEqual([]);
});

test("sprints give points but no wins, and a tie goes to the better finishes", () => {
  expect(pick(after("driver", 2022, 2), "driver_id", "position", "points", "wins", "points_behind_leader")).toEqual([
    [1, 1, 12, 1, 0],
    [3, 2, 12, 0, 0],
    [5, 3, 11, 0, 1],
    [6, 4, 10, 1, 2],
    [7, 5, 8, 0, 4],
  ]);
});

test("the excluded keep their points but have no place, and the next moves up", () => {
  expect(after("driver", 1997, 16)[0].driver_id).toBe(1);
  expect(pick(after("driver", 1997, 17), "driver_id", "position", "points")).toEqual([
    [3, 1, 306],
    [1, null, 425],
  ]);
  expect(pick(after("constructor", 2007, 1), "constructor_id", "position")).toEqual([
    [2, 1],
    [1, null],
  ]);
});

test("a deduction hits the team and not its driver", () => {
  expect(after("constructor", 2020, 5)[0]).toMatchObject({ points: 110, points_scored: 125 });
  expect(after("driver", 2020, 5)[0].points).toBe(125);
});

test("published standings win over derived ones", () => {
  expect(pick(after("driver", 2023, 1), "driver_id", "position", "basis")).toEqual([
    [3, 1, "published"],
    [1, null, "published"],
  ]);
  expect(after("constructor", 2023, 1)[0]).toMatchObject({ constructor_id: 1, basis: "derived" });
});

test("careers count titles from the final standings", () => {
  expect(pick(built["gold.driver_careers"], "driver_id", "titles", "sprint_wins")).toEqual([
    [1, 5, 0],
    [2, 0, 0],
    [3, 3, 0],
    [5, 0, 0],
    [6, 0, 0],
  ]);
  expect(pick(built["gold.constructor_careers"], "titles")).toEqual([3, 3, 1]);
});
