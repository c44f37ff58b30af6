import { type Column, column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import type { CleanFileColumn } from "../../schemas/declare/files/clean-file-table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { read, readRequired } from "./from-file.js";

type FileColumns = Readonly<Record<string, CleanFileColumn>>;

const positionText = `upper(${cell.text("positionText")})`;

function derived(name: string, from: string): FileColumns {
  return { [name]: { ...(history(name)[name] as Column), from } };
}

/** What a Grand Prix's results and a sprint's have in common. */
export const RESULT_COLUMNS: FileColumns = {
  result_id: {
    ...column.integer("The history's id of the result. Sprints have a series of their own."),
    field: "resultId",
  },
  ...readRequired({ race_id: "raceId", driver_id: "driverId" }),
  ...read({ constructor_id: "constructorId", driver_number: "number" }),
  grid: column.integer("The grid as published: 0 for a pit-lane start, but more often for a car that never started."),
  ...derived("grid_position", `nullif(greatest(${cell.integer("grid")}, 0), 0)`),
  // The file's own position is filled for retired cars in some copies, and empty for two classified ones.
  ...derived("position", `try_cast(${positionText} as integer)`),
  position_text: {
    ...column.text(
      "The place, or R retired, D disqualified, E excluded, W withdrawn, F failed to qualify, N not classified.",
    ),
    from: positionText,
  },
  ...readRequired({ position_order: "positionOrder" }),
  ...derived("is_start", `coalesce(${positionText} not in ('F', 'W', 'E') or ${cell.integer("laps")} > 0, false)`),
  ...read({ points: "points", laps_completed: "laps", status_id: "statusId", race_time_ms: "milliseconds" }),
  time_text: { ...column.text("The winner's time, or the gap to it, as published."), field: "time" },
  fastest_lap_number: { ...column.integer("The lap on which the driver was fastest."), field: "fastestLap" },
  ...read({ fastest_lap_ms: "fastestLapTime" }),
  fastest_lap_rank: {
    ...column.integer("Rank of that lap in the race. Null without one, where the source has 0."),
    from: `nullif(${cell.integer("rank")}, 0)`,
  },
};

/** What the drivers' and the constructors' standings have in common. */
export const STANDING_COLUMNS: FileColumns = {
  position: column.integer("Place in the championship as published. Null while unranked; last when excluded."),
  is_excluded: {
    ...column.boolean("Excluded from the championship."),
    from: `coalesce(${positionText} in ('D', 'E'), false)`,
  },
  points: column.double("Points that count towards the championship so far."),
  wins: column.integer("Grands Prix won so far in the season."),
};
