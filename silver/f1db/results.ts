import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { F1DB } from "../../schemas/f1db/files.js";
import { RANGES, read } from "../history/from-file.js";
import {
  DRIVER,
  defineF1dbTable,
  type FileColumns,
  LIST_ORDER,
  numberOrCode,
  place,
  ROUND,
  TEAM,
} from "./from-file.js";

// The lists of a weekend's sessions, under F1DB's own ids. `silver.f1db_entries` joins them, with our refs.

const CAR: FileColumns = { ...ROUND, ...DRIVER, ...read({ driver_number: "driverNumber" }) };

const RESULT: FileColumns = {
  ...CAR,
  ...LIST_ORDER,
  ...TEAM,
  ...place("position"),
  position_text: {
    ...column.text(
      "The place, or DNF retired, NC not classified, DSQ disqualified, EX excluded, DNS did not start, DNQ or DNPQ did not qualify, DNP did not practise.",
    ),
    field: "positionText",
    derived: "coalesce(position::varchar, upper(position_text))",
    required: true,
  },
  is_shared_car: {
    ...column.boolean("The driver took over another's car. The row has that car's place, and no laps or grid slot."),
    field: "sharedCar",
  },
  retirement_reason: { ...column.text("Why the car did not finish, or was disqualified."), field: "reasonRetired" },
  ...read({ laps_completed: "laps", race_time_ms: "timeMillis" }),
  laps_behind: {
    ...column.integer("Laps behind the winner. Null on the lead lap."),
    field: "gapLaps",
    range: RANGES.laps,
  },
  time_penalty_ms: {
    ...column.integer("Time added to the race time. A penalty served in the pits is not in it."),
    field: "timePenaltyMillis",
  },
  points: {
    ...column.double("Points scored."),
    range: RANGES.racePoints,
    derived: `if(${cell.isFilled("points")}, points, 0)`,
  },
  grid_position: {
    ...column.integer("The slot that the car started from. Null for the pit lane."),
    ...numberOrCode("gridPositionText", ["PL"]),
    range: RANGES.place,
  },
  is_pit_lane_start: {
    ...column.boolean("The car started from the pit lane."),
    from: `coalesce(upper(${cell.text("gridPositionText")}) = 'PL', false)`,
  },
  is_pole: { ...column.boolean("Credited with pole position. Null in older releases."), field: "polePosition" },
  is_fastest_lap: {
    ...column.boolean("Credited with the fastest lap, alone or shared."),
    field: "fastestLap",
    derived: `if(${cell.isFilled("fastestLap")}, is_fastest_lap, false)`,
  },
  is_grand_slam: { ...column.boolean("Won from pole with the fastest lap, leading every lap."), field: "grandSlam" },
};

const RESULT_TABLE = { grain: "race, driver and car", key: ["season", "round", "position_order"], columns: RESULT };
const BY_DRIVER = { grain: "race and driver", key: ["season", "round", "f1db_driver_id"] };

export const f1dbResults = defineF1dbTable({
  name: "silver.f1db_results",
  description: "F1DB's classification of every Grand Prix, with those who failed to qualify or start.",
  source: F1DB.results,
  ...RESULT_TABLE,
});

export const f1dbSprintResults = defineF1dbTable({
  name: "silver.f1db_sprint_results",
  description: "F1DB's classification of every sprint.",
  source: F1DB.sprintResults,
  ...RESULT_TABLE,
});

export const f1dbQualifying = defineF1dbTable({
  name: "silver.f1db_qualifying",
  description: "F1DB's qualifying results since 1950.",
  source: F1DB.qualifying,
  ...BY_DRIVER,
  prefer: "qualifying_position",
  columns: {
    ...CAR,
    ...place("qualifying_position"),
    qualifying_ms: {
      ...column.integer(
        "The time that counted, before qualifying had phases. Early in 2005 it is the sum of two laps.",
      ),
      field: "timeMillis",
      range: RANGES.lapMs,
    },
    ...read({ q1_ms: "q1Millis", q2_ms: "q2Millis", q3_ms: "q3Millis" }),
  },
});

export const f1dbFastestLaps = defineF1dbTable({
  name: "silver.f1db_fastest_laps",
  description: "F1DB's fastest laps since 1950. In early races only the quickest driver has one.",
  source: F1DB.fastestLaps,
  ...BY_DRIVER,
  columns: {
    ...CAR,
    ...place("fastest_lap_rank", column.integer("Rank of the driver's fastest lap in the race.")),
    fastest_lap_number: {
      ...column.integer("The lap on which the driver was fastest."),
      field: "lap",
      range: RANGES.laps,
    },
    ...read({ fastest_lap_ms: "timeMillis" }),
  },
});
