import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import type { CleanFileColumn } from "../../schemas/declare/files/clean-file-table.js";
import { derived, orElse, RANGES, read, readRequired } from "./from-file.js";

type FileColumns = Readonly<Record<string, CleanFileColumn>>;

// The file's own position is filled for retired cars in some copies, and empty for two classified ones. So it stands
// in for a lost positionText only when the car scored.
const place = `try_cast(coalesce(position_text, case when points > 0 then raw.position end) as integer)`;

/** What a Grand Prix's results and a sprint's have in common. */
export const RESULT_COLUMNS: FileColumns = {
  result_id: {
    ...column.integer("The history's id of the result. Sprints have a series of their own."),
    field: "resultId",
  },
  ...readRequired({ race_id: "raceId", driver_id: "driverId" }),
  ...read({ constructor_id: "constructorId", driver_number: "number" }),
  grid: {
    ...column.integer("The grid as published: 0 for a pit-lane start, but more often for a car that never started."),
    range: [-1, RANGES.place[1]],
  },
  ...derived("grid_position", "case when grid > 0 then grid end"),
  ...derived("position", place),
  position_text: {
    ...column.text(
      "The place, or R retired, D disqualified, E excluded, W withdrawn, F failed to qualify, N not classified.",
    ),
    field: "positionText",
    unusable: [
      {
        reason: "positionText is out of range",
        when: `try_cast(position_text as double) not between ${RANGES.place.join(" and ")}`,
      },
    ],
    derived: `coalesce(${place}::varchar, upper(position_text))`,
  },
  ...orElse(place, readRequired({ position_order: "positionOrder" })),
  ...derived("is_start", "upper(position_text) not in ('F', 'W', 'E') or coalesce(laps_completed > 0, false)"),
  ...read({ points: "points", laps_completed: "laps", status_id: "statusId", race_time_ms: "milliseconds" }),
  time_text: { ...column.text("The winner's time, or the gap to it, as published."), field: "time" },
  fastest_lap_number: {
    ...column.integer("The lap on which the driver was fastest."),
    field: "fastestLap",
    range: RANGES.laps,
  },
  ...read({ fastest_lap_ms: "fastestLapTime" }),
  fastest_lap_rank: {
    ...column.integer("Rank of that lap in the race. Null without one, where the source has 0."),
    field: "rank",
    range: RANGES.placeOrNone,
    derived: "nullif(fastest_lap_rank, 0)",
  },
};

/** What the drivers' and the constructors' standings have in common. */
export const STANDING_COLUMNS: FileColumns = {
  position: {
    ...column.integer("Place in the championship as published. Null while unranked; last when excluded."),
    range: RANGES.championshipPlace,
  },
  is_excluded: {
    ...column.boolean("Excluded from the championship."),
    from: `coalesce(upper(${cell.text("positionText")}) in ('D', 'E'), false)`,
  },
  points: { ...column.double("Points that count towards the championship so far."), range: RANGES.seasonPoints },
  wins: { ...column.integer("Grands Prix won so far in the season."), range: RANGES.wins },
};
