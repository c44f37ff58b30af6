import { describe, expect } from "vitest";
import { scenario } from "./scenario.js";

const stewards = (race, lap, ruling) => race.say(lap, 10, `FIA STEWARDS: ${ruling}`);
const penalties = (lake, ...names) => lake.rows("gold.race_penalties").map((row) => names.map((name) => row[name]));

/** The car's result gains these seconds after the flag. */
function addTime(race, car, seconds) {
  const [result] = race.of("session_result", car);
  Object.assign(result, { duration: result.duration + seconds, gap_to_leader: result.gap_to_leader + seconds });
}

describe("penalties", () => {
  scenario(
    "every wording is read, and talk of a penalty is none",
    {},
    (race) => {
      for (const [at, ruling] of [
        "LAP 1 TURN 1 INCIDENT 5 SECOND TIME PENALTY FOR CAR 1 (D01) - FALSE START - OUT OF POSITION",
        "10 SECOND TIME PENALTY FOR CAR 1 (D01) -FAILING TO SERVE STOP/GO PENALTY CORRECTLY (15:04:59)",
        "10 SECOND STOP/GO PENALTY FOR CAR 2 (D02) - UNSAFE CONDITION",
        "STOP-AND-GO PENALTY FOR CAR 3",
        "DRIVE THROUGH PENALTY FOR CAR 4 (D04) - SPEEDING IN THE PIT LANE",
        "REPRIMAND (DRIVING) FOR CAR 5 (D05) - IMPEDING",
        "3 PLACE GRID PENALTY FOR CAR 5 (D05) - IMPEDING",
        "BLACK FLAG FOR CAR 6 (D06)",
        "BLACK AND WHITE FLAG FOR CAR 6 (D06) - TRACK LIMITS",
        "INCIDENT INVOLVING CAR 6 (D06) UNDER INVESTIGATION - FAILING TO SERVE TIME PENALTY CORRECTLY",
        "5 SECOND TIME PENALTY FOR CAR 99 (XXX) - A CAR THAT IS NOT IN THE RACE",
      ].entries()) {
        stewards(race, at + 1, ruling);
      }
      race.of("session_result", 6)[0].dsq = true;
    },
    (lake) => {
      expect(penalties(lake, "driver_number", "lap_number", "kind", "penalty_s", "reason")).toEqual([
        [1, 1, "time", 5, "false start - out of position"],
        [1, 2, "time", 10, "failing to serve stop/go penalty correctly"],
        [2, 3, "stop_go", 10, "unsafe condition"],
        [3, 4, "stop_go", 10, null],
        [4, 5, "drive_through", null, "speeding in the pit lane"],
        [5, 6, "reprimand", null, "impeding"],
        [5, 7, "grid", null, "impeding"],
        [6, 8, "disqualification", null, null],
      ]);
      expect(lake.values("gold.session_results", "penalties")).toEqual([2, 1, 1, 1, 1, 1]);
    },
  );

  scenario(
    "a time penalty is served at the next stop, added to the result, or left by a car that retires",
    { stops: { 1: [3, 8], 2: [3] } },
    (race) => {
      for (const car of [1, 2, 3, 4]) stewards(race, 5, `5 SECOND TIME PENALTY FOR CAR ${car} - TRACK LIMITS`);
      stewards(race, 10, "PENALTY SERVED - 5 SECOND TIME PENALTY FOR CAR 1 - TRACK LIMITS");
      Object.assign(race.of("pit", 1)[1], { lane_duration: 27, stop_duration: 7.5 });
      addTime(race, 2, 5);
      Object.assign(race.of("session_result", 3)[0], { dnf: true, position: null, duration: null });
      Object.assign(race.of("session_result", 5)[0], { dsq: true, position: null, duration: null });
    },
    (lake) => {
      expect(penalties(lake, "driver_number", "outcome", "served_lap", "source", "is_doubtful")).toEqual([
        [1, "served", 8, "race_control", false],
        [2, "added", null, "race_control", false],
        [3, "unserved", null, "race_control", false],
        // Nothing was added to this car's time, so its penalty was overturned.
        [4, "added", null, "race_control", true],
        [5, null, null, "result", false],
      ]);
      expect(lake.doubts("gold.race_penalties")).toEqual([expect.stringContaining("a penalty of Driver Number4")]);
      expect(lake.values("gold.race_pit_stops", "penalty_s")).toEqual([null, 5, null]);
    },
  );

  scenario(
    "without race control's last message, nobody's penalties are counted",
    {},
    (race) => {
      stewards(race, 2, "5 SECOND TIME PENALTY FOR CAR 1 - TRACK LIMITS");
      race.drop("race_control", (row) => row.flag === "CHEQUERED");
    },
    (lake) => {
      expect(penalties(lake, "driver_number")).toEqual([[1]]);
      expect(lake.values("gold.session_results", "penalties")).toEqual(Array(6).fill(null));
    },
  );

  scenario(
    "a stop-and-go is no pit stop and changes no tyres, even after a real stop or without a pit row",
    { stops: { 1: [5, 6], 2: [3, 6], 3: [4], 4: [4] } },
    (race) => {
      for (const car of [1, 2]) {
        stewards(race, 5, `10 SECOND STOP/GO PENALTY FOR CAR ${car} - UNSAFE CONDITION`);
        race.of("stints", car)[2].compound = "HARD";
      }
      Object.assign(race.of("pit", 1)[1], { lane_duration: 29.5, stop_duration: 10 });
      race.drop("pit", (row) => row.driver_number === 2);
    },
    (lake) => {
      expect(penalties(lake, "served_lap")).toEqual([[6], [6]]);
      expect(lake.values("silver.pit_visits", "visit_kind", { driver_number: 1 })).toEqual(["stop", "stop_go"]);
      expect(lake.values("gold.session_results", "tyre_strategy").slice(0, 2)).toEqual(Array(2).fill("MEDIUM > HARD"));
      expect(lake.values("gold.session_results", "pit_stops")).toEqual([1, 1, 1, 1, 0, 0]);
    },
  );
});
