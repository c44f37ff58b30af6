import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { pick } from "../history/support.js";
import { World } from "./world.js";

const TABLES = ["gold.season_drivers", "gold.season_teams", "gold.teammate_battles", "gold.race_form"];
const world = new World().lookUps();
beforeAll(() => world.build(...TABLES));

const driver = (season, driver_ref) => world.rows("gold.season_drivers", { season, driver_ref })[0];
const team = (season, constructor_ref) => world.rows("gold.season_teams", { season, constructor_ref })[0];
const battle = (season, driver_ref) => world.rows("gold.teammate_battles", { season, driver_ref })[0];
const form = (season, name) => pick(world.rows("gold.race_form", { season, driver_number: 11 }), name);
const byCar = (weekend, table, values, row) =>
  weekend.add(
    table,
    "Race",
    Object.entries(values).map(([driver_number, value]) => ({ driver_number, ...row(value) })),
  );
const paces = (weekend, gaps) => byCar(weekend, "gold.race_pace", gaps, (pace_gap_pct) => ({ pace_gap_pct }));
const feedTable = (weekend, points) =>
  byCar(weekend, "silver.cleaned_championship_drivers", points, (points_start) => ({ points_start }));
const fastest = (weekend, laps) =>
  byCar(weekend, "gold.session_results", laps, (lap) => ({
    fastest_legal_lap_s: lap,
    is_missing_laps: lap === null,
    result_status: lap < 80 ? "disqualified" : "finished",
  }));

for (let round = 1; round <= 6; round++) {
  const weekend = world.weekend(2001, round, { names: [...(round === 1 ? ["Sprint"] : []), "Qualifying", "Race"] });
  const renamed = round > 3 ? { 1: ["Max VERSTAPPEN", "VER", "Red Bull"] } : {};
  const order = { 1: [1, 11, 4, 81], 6: [11, 4, 81, 1] }[round] ?? [11, 1, 4, 81];
  const results = round === 6 ? { 1: { position: null, points: 0, is_dnf: true } } : {};
  weekend.run("Qualifying", { cars: renamed, results: { 1: { q1_s: 80 }, 11: { q1_s: 80.8 } } });
  weekend.run("Race", { order, results, cars: renamed });
  if (round === 1) weekend.run("Sprint", { order: [81, 4, 1, 11] });
  paces(weekend, { 1: 0.5, 11: 0, 4: 1, 81: 2 });
  fastest(weekend, { 1: round === 1 ? 90 : 92, 11: 91, 4: 79, 81: 93 });
  const before = { 2: { 1: 31, 11: 23, 4: 22, 81: 20 }, 3: { 1: 49, 11: 47, 4: 37, 81: 32 }, 4: { 1: 67 } }[round];
  feedTable(weekend, before ?? {});
}
test("a whole season adds up, with a sprint's points but not its wins or podiums", () => {
  expect(driver(2001, "max_verstappen")).toMatchObject({
    ...{ points_rank: 2, points: 103, races_held: 6, wins: 1, podiums: 5, retirements: 1 },
    ...{ qualifying_wins: 6, fastest_laps: 1, is_partial: false, is_provisional: true },
  });
  expect(driver(2001, "piastri")).toMatchObject({ points: 83, wins: 0, podiums: 1, fastest_laps: 0 });
  expect(team(2001, "red_bull")).toMatchObject({ points: 251, wins: 6, races_held: 6, median_pace_gap_pct: 0 });
  expect(team(2001, "mclaren")).toMatchObject({ points_rank: 2, wins: 0, podiums: 7, season_pace_rank: 2 });
});
test("team-mates are compared by ref, and form looks back five races", () => {
  expect(battle(2001, "max_verstappen")).toMatchObject({
    ...{ teammate_ref: "perez", teammate_driver_name: "Sergio Pérez", races_together: 6, teammate_points: 148 },
    ...{ races_ahead: 1, races_behind: 4, qualifying_ahead: 6, teammate_qualifying_gap_pct: -0.99 },
  });
  expect(form(2001, "points_5race")).toEqual([18, 43, 68, 93, 118, 125]);
});
test("the feed's championship table is doubted where it differs from the results", () => {
  expect(world.doubts(2001)).toEqual([
    "2001 Round 3 Grand Prix, Race: OpenF1's championship table disagrees with the results about Sergio Pérez. The results are used.",
  ]);
});

world.weekend(2002, 1).run("Race");
world.weekend(2002, 2).run("Race", { order: [], laps: [1] });
test("a race without a result leaves totals and ranks unknown, not nought", () => {
  const unknown = { races_held: 2, points: null, points_rank: null, wins: null, podiums: null, is_partial: true };
  expect(driver(2002, "max_verstappen")).toMatchObject({ ...unknown, retirements: null, fastest_laps: null });
  expect(team(2002, "red_bull")).toMatchObject(unknown);
  expect(battle(2002, "perez")).toMatchObject({ points: null, teammate_points: null });
  expect(form(2002, "points_5race")).toEqual([18, null]);
});

const unpaid = world.weekend(2003, 1).run("Race", { results: { 11: { points: 0 } } });
fastest(unpaid, { 1: 90, 11: null });
feedTable(unpaid, { 4: 0, 11: 0, 81: 0 });
test("one driver's unknown points cost every rank, and one missing lap the fastest lap", () => {
  expect(driver(2003, "max_verstappen")).toMatchObject({ points: 25, wins: 1, points_rank: null, fastest_laps: null });
  expect(world.doubts(2003)).toContainEqual(expect.stringContaining("disagrees with the results about Max Verstappen"));
});

world.weekend(2004, 1).run("Qualifying");
test("qualifying alone gives no points and no leader", () => {
  expect(driver(2004, "max_verstappen")).toMatchObject({
    qualifying_wins: 1,
    points: null,
    points_rank: null,
    wins: null,
  });
});

const RANKED = { results: { 4: { fastest_lap_rank: 1 } } };
world.weekend(2005, 1).listed().run("Race").recorded("Race", RANKED);
world.add("silver.races", { race_id: 1, season: 2005, round: 2, race_date: "2005-12-01" });
world
  .weekend(2006, 1, { names: ["Sprint", "Race"] })
  .listed()
  .run("Race")
  .recorded("Race");
test("a season is partial while either calendar has a race or sprint that the lake lacks", () => {
  const marks = { is_partial: true, is_provisional: false };
  expect(driver(2005, "norris")).toMatchObject({ ...marks, points: 15, fastest_laps: 1, qualifying_wins: null });
  expect(battle(2006, "norris")).toMatchObject(marks);
});

// Cars 1, 11 and 4 are in that order in every race. Car 4 misses the circuits where gaps are wide, and 81 drives once.
const SPREADS = fc.sample(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 5, maxLength: 5 }), {
  seed: 12,
  numRuns: 6,
});
for (const [index, spreads] of SPREADS.entries()) {
  for (const [at, spread] of spreads.toSorted((a, b) => a - b).entries()) {
    const gaps = { 1: 0, 11: spread / 10, ...(at < 3 && { 4: spread / 9.9 }), ...(at === 0 && { 81: 0.01 }) };
    paces(world.weekend(2010 + index, at + 1).run("Race"), gaps);
  }
}
test("whichever circuits a driver raced at, the pace rank follows the races shared, and needs half the season", () => {
  for (const index of SPREADS.keys()) {
    const ranks = ["max_verstappen", "perez", "norris", "piastri"].map(
      (ref) => driver(2010 + index, ref).season_pace_rank,
    );
    expect(ranks).toEqual([1, 2, 3, null]);
  }
});
