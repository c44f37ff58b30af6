import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tablesIn } from "../../support/tables.js";
import { f1dbSide } from "./f1db-side.js";
import { CIRCUITS, openf1Side, wholeCalendar } from "./openf1-side.js";
import { buildHistory, finish, pick, raceId } from "./support.js";

const ORDER = [1, 3, 2, 4];
const SPRINT = [8, 7, 6, 5, 4, 3];
const seasons = Object.fromEntries(
  [2025, 2026, 2027, 2028, 2029, 2030, 2031, 2032].map((season) => [season, wholeCalendar(season, 3)]),
);
const weekend = (season, round, sessions = {}) => ({
  race: seasons[season][round - 1],
  Race: finish(season, round, ORDER),
  ...sessions,
});
const changed = (rows, index, cells) => rows.with(index, { ...rows[index], ...cells });
const standing = (season, round, driver_id, position, points, wins = 0) => ({
  driver_standings_id: raceId(season, round) * 10 + driver_id,
  race_id: raceId(season, round),
  ...{ driver_id, position, points, wins, is_excluded: false },
});

const races = [...wholeCalendar(1950, 1), ...seasons[2025], ...seasons[2031]];
const GIVEN = {
  "silver.races": races,
  "silver.circuits": CIRCUITS,
  "silver.results": [
    ...finish(1950, 1, [7], [8]),
    ...finish(2025, 1, ORDER).map((row) => ({ ...row, fastest_lap_rank: row.position })),
  ],
  // A penalty that the results do not have yet cost driver 3 five points.
  "silver.driver_standings": [
    [1, 1, 25, 1],
    [2, 2, 15],
    [3, 3, 13],
    [4, 4, 12],
  ].map((row) => standing(2025, 1, ...row)),
  ...openf1Side(
    [
      weekend(2025, 1, { Race: finish(2025, 1, [4, 2, 3, 1]) }),
      weekend(2025, 2, { Sprint: finish(2025, 2, [3, 1], SPRINT) }),
      weekend(2025, 3, { Race: changed(finish(2025, 3, [3, 90, 1, 2]), 3, { position: null, points: 0 }) }),
      ...[weekend(2026, 1), weekend(2026, 2, { Race: [] }), weekend(2026, 3)],
      ...[weekend(2027, 1), weekend(2027, 2, { Sprint: [] }), weekend(2027, 3)],
      ...[weekend(2028, 1), weekend(2028, 2, { Race: changed(finish(2028, 2, ORDER), 1, { points: null }) })],
      ...[weekend(2029, 1), weekend(2029, 2, { Race: finish(2029, 2, ORDER).toSpliced(1, 1) })],
      weekend(2030, 1, { Race: finish(2030, 1, ORDER).map((row) => ({ ...row, grid_position: null })) }),
      ...[weekend(2031, 1), weekend(2031, 2, { isCancelled: true }), weekend(2031, 3)],
      ...[weekend(2032, 1), weekend(2032, 2), weekend(2032, 3, { Race: [], Sprint: finish(2032, 3, [3], SPRINT) })],
    ],
    races,
  ),
};
const TARGETS = pick(tablesIn("gold/history", "gold/features"), "name").filter(
  (name) => !/podium|reconciliation|_pace|_pit/.test(name),
);
const built = await buildHistory(TARGETS, GIVEN);

const rowsOf = (table, season) => built[`gold.${table}`].filter((row) => row.season === season);
const latest = (season, who = "driver") =>
  rowsOf(`${who}_championship`, season)
    .filter((row) => row.is_latest_round)
    .sort((a, b) => a.position - b.position);
const seasonOf = (season, driver) => rowsOf("driver_seasons", season).find((row) => row.driver_id === driver);
const career = (driver) => built["gold.driver_careers"].find((row) => row.driver_id === driver);

describe("races that only OpenF1 has", () => {
  test("are results, marked provisional, and the history's own race is not doubled", () => {
    const winners = rowsOf("grand_prix_results", 2025).filter((row) => row.position === 1);
    expect(pick(winners, "race_ref", "circuit_ref", "driver_id", "is_provisional").sort()).toEqual([
      ["2025-01", "monza", 1, false],
      ["2025-02", "monza", 1, true],
      ["2025-03", "yas_marina", 3, true],
    ]);
  });

  test("add to the published standings with their sprints, and keep a ruling that those had", () => {
    expect(pick(latest(2025), "round", "driver_id", "points", "wins", "differs_from_results").slice(0, 2)).toEqual([
      [3, 1, 72, 2, false],
      [3, 3, 64, 1, true],
    ]);
    expect(latest(2025, "constructor")[0]).toMatchObject({ constructor_id: 1, points: 102, is_provisional: true });
    expect(rowsOf("driver_championship", 2025).find((row) => row.round === 1).is_provisional).toBe(false);
  });

  test("decide a title, and count in seasons, careers, form and records", () => {
    expect(seasonOf(2025, 1)).toMatchObject({ is_champion: true, is_provisional: true, is_partial: false, poles: 3 });
    expect(seasonOf(2025, 3)).toMatchObject({ wins: 1, podiums: 3, sprint_wins: 1, points_scored: 69 });
    expect(seasonOf(2025, 2)).toMatchObject({ retirements: 1 });
    expect(career(7)).toMatchObject({ titles: 1, is_provisional: false });
    expect(career(1)).toMatchObject({ titles: 2, is_provisional: true });
    const form = rowsOf("driver_form", 2025).filter((row) => row.driver_id === 1);
    expect(pick(form, "start_number", "points_last_5", "is_provisional").sort()).toEqual([
      [1, 25, false],
      [2, 50, true],
      [3, 65, true],
    ]);
    expect(built["gold.circuit_records"][1]).toMatchObject({
      circuit_ref: "yas_marina",
      races: 5,
      is_provisional: true,
    });
  });

  test("bring a newcomer in under a ref and a negative id", () => {
    const newcomer = built["gold.driver_careers"].find((row) => row.driver_ref === "driver_90");
    expect(newcomer).toMatchObject({ driver_name: "Driver 90", podiums: 1 });
    expect(newcomer.driver_id).toBeLessThan(0);
  });

  test("leave unknown what OpenF1 does not say", () => {
    expect(seasonOf(2025, 1).fastest_laps_since_2004).toBeNull();
    expect(pick(rowsOf("grand_prix_results", 2030), "is_pole")).toEqual([null, null, null, null]);
    expect(career(1)).toMatchObject({ poles: null, fastest_laps_since_2004: null });
    expect(pick([seasonOf(2028, 3), career(3), seasonOf(2028, 1)], "points_scored")).toEqual([null, null, 50]);
    expect(rowsOf("driver_form", 2028).find((row) => row.driver_id === 3 && row.round === 2).points_last_5).toBeNull();
  });
});

test.each([
  [2026, "it has no result"],
  [2027, "its sprint has no result"],
  [2028, "its points are not all known"],
  [2029, "its result lacks a scoring place"],
])("the standings of %i stop before round 2, because %s", (season, gap) => {
  const gaps = built["silver.race_calendar"].filter((row) => row.season === season && row.gap);
  expect(pick(gaps, "round", "gap")).toEqual([[2, gap]]);
  for (const who of ["driver", "constructor"]) {
    expect(new Set(pick(rowsOf(`${who}_championship`, season), "round"))).toEqual(new Set([1]));
    expect(rowsOf(`${who}_seasons`, season)[0]).toMatchObject({
      championship_points: null,
      is_champion: false,
      is_partial: true,
    });
  }
});

describe("a title", () => {
  test("is not given by a calendar that merely ends", () => {
    expect(seasonOf(2030, 1)).toMatchObject({ championship_position: 1, is_champion: false, is_partial: true });
  });

  test("is not held up by a cancelled race", () => {
    expect(seasonOf(2031, 1)).toMatchObject({ championship_points: 50, is_champion: true, is_partial: false });
  });

  test("waits for the last Grand Prix, though its sprint is in the standings", () => {
    expect(latest(2032)[1]).toMatchObject({ round: 3, points: 44, is_final_round: true, is_after_sprint: true });
    expect(seasonOf(2032, 1)).toMatchObject({ championship_position: 1, is_champion: false });
  });
});

test("a career is partial when seasons are missing beside it or before it", async () => {
  expect(pick([career(7), career(1)], "is_partial")).toEqual([true, true]);
  const whole = await buildHistory(["silver.race_calendar", "gold.driver_careers"], {
    "silver.circuits": CIRCUITS,
    "silver.races": [1950, 1951, 1952]
      .flatMap((season) => wholeCalendar(season, 2))
      .slice(0, -1)
      .concat(wholeCalendar(1953, 2)[0]),
    "silver.results": [1, 2]
      .flatMap((round) => [...finish(1950, round, [1]), ...finish(1951, round, [2])])
      .concat(finish(1953, 1, [3])),
  });
  expect(pick(whole["gold.driver_careers"], "is_partial")).toEqual([false, true, true]);
});

test("a table that is rebuilt by season needs no other season", async () => {
  const bySeason = tablesIn("silver/joined", "gold/history", "gold/features").filter(
    ({ name, rebuildBy }) => rebuildBy === "season" && name in built,
  );
  const only = (rows) => rows.filter((row) => !("season" in row) || row.season === 2026);
  const inputs = bySeason.flatMap((table) => table.inputs).filter((name) => !pick(bySeason, "name").includes(name));
  const given = Object.fromEntries(inputs.map((name) => [name, only(built[name] ?? GIVEN[name] ?? [])]));
  const part = await buildHistory(pick(bySeason, "name"), given);
  expect(bySeason.length).toBeGreaterThan(5);
  for (const { name } of bySeason) expect(part[name], name).toEqual(only(built[name]));
});

test("wherever each of the three sources is cut, the standings are those of the newest", async () => {
  const ROUNDS = 4;
  const order = fc.shuffledSubarray([1, 2, 3, 4, 5, 6], { minLength: 4 });
  const round = fc.record({ race: order, sprint: fc.option(order, { freq: 2 }), retired: fc.boolean() });
  const cut = fc.integer({ min: 0, max: ROUNDS });
  const draw = fc.record({
    rounds: fc.array(round, { minLength: ROUNDS, maxLength: ROUNDS }),
    cuts: fc.record({ history: cut, f1db: cut, openf1: cut }).filter((cuts) => Object.values(cuts).some(Boolean)),
    listsWholeSeason: fc.boolean(),
  });

  // Each draw is a season, so that one build holds them all. The next season is the same in a whole history.
  const draws = fc
    .sample(draw, { seed: 12, numRuns: 30 })
    .map((each, index) => ({ ...each, season: 2030 + 2 * index }));
  const wholes = draws.map(({ rounds, season }) => ({ rounds, season: season + 1, cuts: { history: ROUNDS } }));
  const [listed, sides] = [[], { history: [], f1db: [], openf1: [] }];
  for (const { season, cuts, rounds, listsWholeSeason } of [...draws, ...wholes]) {
    for (const [index, race] of wholeCalendar(season, ROUNDS).entries()) {
      const { race: finishers, sprint, retired } = rounds[index];
      const results = finish(season, race.round, finishers, [25, 18, 15, 12, 10, 8]);
      const Race = retired ? changed(results, results.length - 1, { position: null, points: 0 }) : results;
      const each = { race, Race, Sprint: sprint && finish(season, race.round, sprint, SPRINT) };
      if (index < cuts.history || listsWholeSeason) listed.push(race);
      for (const source of Object.keys(sides)) if (index < cuts[source]) sides[source].push(each);
      // OpenF1 lists a whole season ahead.
      if (index >= cuts.openf1) sides.openf1.push({ race });
    }
  }
  const tables = await buildHistory(["gold.driver_championship", "gold.constructor_championship"], {
    "silver.races": listed,
    "silver.circuits": CIRCUITS,
    "silver.results": sides.history.flatMap(({ Race }) => Race),
    "silver.sprint_results": sides.history.flatMap(({ Sprint }) => Sprint ?? []),
    ...f1dbSide(sides.f1db),
    ...openf1Side(sides.openf1, listed, sides.f1db),
  });
  for (const who of ["driver", "constructor"]) {
    const standingsOf = (season) =>
      pick(
        tables[`gold.${who}_championship`].filter((row) => row.season === season),
        ...["round", `${who}_id`, "position", "points", "wins", "podiums", "is_final_round"],
      ).sort();
    for (const { season, cuts } of draws) {
      const expected = standingsOf(season + 1).filter(([round]) => round <= Math.max(...Object.values(cuts)));
      expect(expected.length).toBeGreaterThan(1);
      expect(standingsOf(season), `${who}s, cut after ${JSON.stringify(cuts)}`).toEqual(expected);
    }
  }
});
