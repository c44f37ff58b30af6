import { beforeAll, describe, expect, test } from "vitest";
import { hasRecordings } from "../support/recordings.js";
import { buildSessions } from "../unit/sessions/build-sessions.js";
import { later, loseLap, mergeLaps, moveStint, renumber, repeatLap } from "../unit/sessions/faults.js";
import { viewOf } from "../unit/sessions/scenario.js";
import { recorded } from "./sessions-recorded.js";

/** A dry race, one with three safety cars, and a wet one. Each with its winner, and a car from the midfield. */
const RACES = [
  { key: 9928, winner: 4, other: 14 },
  { key: 9920, winner: 81, other: 23 },
  { key: 9947, winner: 4, other: 10 },
];

const everyCar = (race, spoil) => {
  for (const { driver_number } of race.drivers) spoil(driver_number);
};
const lastLap = (race, car) => race.lap(car, race.of("session_result", car)[0].number_of_laps);
const dropOf = (race, car, ...endpoints) => {
  for (const endpoint of endpoints) race.drop(endpoint, (row) => row.driver_number === car);
};

const FAULTS = {
  "the winner loses a lap": (race, { winner }) => loseLap(race, winner, 33),
  "a car loses its first lap, and another two laps": (race, { winner, other }) => {
    loseLap(race, winner, 1);
    loseLap(race, other, 45);
    loseLap(race, other, 23);
  },
  "a car loses an out-lap": (race, { other }) => loseLap(race, other, race.of("pit", other)[0].lap_number + 1),
  "the field loses lap 1": (race) => everyCar(race, (car) => loseLap(race, car, 1)),
  "the field loses a lap, with no result": (race) => {
    everyCar(race, (car) => loseLap(race, car, 23));
    race.drop("session_result");
  },
  "two laps are merged": (race, { winner, other }) => {
    mergeLaps(race, winner, 36, { isTimed: true });
    mergeLaps(race, other, 8, { isTimed: false });
  },
  "the field's laps are merged, with no result": (race) => {
    everyCar(race, (car) => mergeLaps(race, car, 9, { isTimed: false }));
    race.drop("session_result");
  },
  "laps are merged, lost and repeated, with no position feed or race control": (race, { winner, other }) => {
    loseLap(race, winner, 12);
    repeatLap(race, other, 30);
    mergeLaps(race, 63, 48, { isTimed: true });
    race.drop("position");
    race.drop("race_control");
  },
  "numbers skip one": (race, { winner }) => renumber(race, winner, 20, 1),
  "a lap is repeated, or overwrites the next": (race, { winner, other }) => {
    repeatLap(race, winner, 27);
    Object.assign(race.lap(other, 36), race.lap(other, 35), { lap_number: 36 });
  },
  "quick laps follow the finish": (race, { winner, other }) => {
    const [last, copied] = [lastLap(race, winner), lastLap(race, other)];
    const quick = { lap_duration: last.lap_duration - 4, duration_sector_1: null };
    race.laps.push(
      { ...last, ...quick, lap_number: last.lap_number + 1, date_start: later(last.date_start, last.lap_duration) },
      { ...copied, ...quick, lap_number: copied.lap_number + 1 },
    );
  },
  "a lap carries a wrong time": (race, { winner }) =>
    Object.assign(race.lap(winner, 47), {
      lap_duration: race.lap(winner, 47).lap_duration - 5,
      duration_sector_1: null,
    }),
  "two timestamps in a row are a minute late": (race, { other }) => {
    for (const lap of [35, 36]) race.lap(other, lap).date_start = later(race.lap(other, lap).date_start, 60);
  },
  "the winner has no laps": (race, { winner }) => dropOf(race, winner, "laps"),
  "the winner has nothing but a result": (race, { winner }) =>
    dropOf(race, winner, "laps", "pit", "stints", "position"),
  "a car's laps and the position feed stop early": (race, { winner }) => {
    race.drop("position", (row) => row.date > race.lap(winner, 10).date_start);
    race.drop("laps", (row) => row.driver_number === winner && row.lap_number > 20);
  },
  "laps, stops and stints stop early": (race) => {
    for (const endpoint of ["laps", "pit"]) race.drop(endpoint, (row) => row.lap_number > 25);
    race.drop("stints", (row) => row.lap_start > 25);
    for (const stint of race.stints) stint.lap_end = Math.min(stint.lap_end, 25);
  },
  "there are no pit rows": (race) => race.drop("pit"),
  "there are no laps, and a car has no pit rows": (race, { winner }) => {
    race.drop("laps");
    dropOf(race, winner, "pit");
  },
  "compounds are named early and late": (race, { winner, other }) => {
    moveStint(race, winner, 2, 3);
    moveStint(race, other, 2, race.of("pit", other)[0].lap_number + 5);
  },
  "a stint is lost, and an age is impossible": (race, { winner, other }) => {
    race.drop("stints", (row) => row.driver_number === winner && row.stint_number === 2);
    race.of("stints", other)[0].tyre_age_at_start = 31;
  },
};

const never = () => false;
const isMistimed = (lap) => lap.flag_reasons.includes("mistimed");
const hasDoubtfulTyres = (row) => row.is_tyre_data_doubtful;
const isShort = (row) => row.is_missing_laps;
// Crossings are timed to about a tenth of a second.
const isAtEdgeOfTraffic = (lap) => Math.abs(lap.interval_s - 2) < 0.1;
const isUntold = (value) => value === null || String(value).includes("?");

/** For each table: its key, and for each column the mark that excuses a wrong value. */
const NUMBERS = {
  "gold.race_laps": [
    ["driver_number", "lap_number"],
    {
      lap_duration_s: isMistimed,
      running_position: never,
      gap_to_leader_s: never,
      sector_2_s: isMistimed,
      is_in_traffic: isAtEdgeOfTraffic,
      compound: hasDoubtfulTyres,
      tyre_age_laps: hasDoubtfulTyres,
    },
  ],
  "gold.session_results": [
    ["driver_number"],
    {
      fastest_legal_lap_s: never,
      laps_led: never,
      pit_stops: never,
      tyre_strategy: hasDoubtfulTyres,
      // Not sector 1: one car's best is on a deleted lap, which counts once race control's messages are gone.
      best_sector_3_s: never,
      sector_2_rank: never,
      best_st_speed_kph: never,
      st_speed_rank: never,
    },
  ],
  "gold.race_pit_stops": [
    ["driver_number", "lap_number"],
    { lane_duration_s: never, compound_after: hasDoubtfulTyres },
  ],
  "gold.driver_performance_metrics": [["driver_number"], { fastest_lap_s: isShort, total_valid_laps: isShort }],
};
const GAP_SLACK_S = 1;

function silentErrors(spoilt, sound) {
  return Object.entries(NUMBERS).flatMap(([table, [key, marks]]) => {
    const idOf = (row) => key.map((name) => row[name]).join("/");
    const truths = new Map(sound.rows(table).map((row) => [idOf(row), row]));
    return spoilt.rows(table).flatMap((row) => {
      const truth = truths.get(idOf(row));
      // Without a result, the empty row of a car that never started cannot be told from a retirement.
      if (!truth && row.flag_reasons?.includes("untimed") && row.lap_number === 1) return [];
      if (!truth) return [`${table} ${idOf(row)} is invented`];
      const differs = (name) =>
        name === "gap_to_leader_s" ? Math.abs(row[name] - truth[name]) > GAP_SLACK_S : row[name] !== truth[name];
      return Object.keys(marks)
        .filter((name) => !isUntold(row[name]) && differs(name) && !marks[name](row))
        .map((name) => `${table} ${idOf(row)} ${name} is ${row[name]}, not ${truth[name]}`);
    });
  });
}

describe.skipIf(!hasRecordings)("a fault put into a recorded race leaves each number right, null or marked", () => {
  const names = Object.keys(FAULTS);
  const keyOf = (race, fault) => 3000 + 100 * RACES.indexOf(race) + names.indexOf(fault) + 1;
  let built = {};
  beforeAll(async () => {
    const copies = RACES.flatMap((race) =>
      ["", ...names].map((fault) => {
        const copy = recorded(race.key, 2025, keyOf(race, fault));
        FAULTS[fault]?.(copy, race);
        return copy;
      }),
    );
    built = await buildSessions(copies);
  });

  test.each(names)("%s", (fault) => {
    for (const race of RACES) {
      const [spoilt, sound] = [fault, ""].map((name) => viewOf(built, keyOf(race, name)));
      expect(spoilt.rows("gold.stints").length).toBeGreaterThan(15);
      const errors = silentErrors(spoilt, sound);
      expect.soft(errors.length, `${race.key}: ${errors.slice(0, 6).join("; ")}`).toBe(0);
    }
  });
});
