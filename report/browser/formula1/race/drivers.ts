import type { Series } from "../../charts/series.js";
import { teamColour } from "../../colour.js";

export interface DriverRow {
  readonly driver_number: number;
  readonly driver_name: string | null;
  readonly driver_code: string | null;
  readonly team_name: string | null;
  readonly team_colour: string | null;
}

/** By car number, in the order of `rows`. The higher number in a team is its second, whatever the result. */
export function driverSeries(rows: readonly DriverRow[]): Map<number, Series> {
  return new Map(
    rows.map(({ driver_number, driver_name, driver_code, team_colour }) => [
      driver_number,
      {
        name: driver_name ?? `Car ${driver_number}`,
        label: driver_code ?? `#${driver_number}`,
        colour: teamColour(team_colour),
        isSecond: rows.some((other) => other.team_colour === team_colour && other.driver_number < driver_number),
      },
    ]),
  );
}
