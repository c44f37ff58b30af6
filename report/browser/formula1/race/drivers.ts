import type { Series } from "../../charts/series.js";
import { teamColour } from "../../colour.js";
import { personName } from "../../format.js";

export interface DriverRow {
  readonly driver_number: number;
  readonly full_name: string | null;
  readonly name_acronym: string | null;
  readonly team_name: string | null;
  readonly team_colour: string | null;
}

/** By car number, in the order of `rows`. The higher number in a team is its second, whatever the result. */
export function driverSeries(rows: readonly DriverRow[]): Map<number, Series> {
  return new Map(
    rows.map(({ driver_number, full_name, name_acronym, team_colour }) => [
      driver_number,
      {
        name: personName(full_name ?? `Car ${driver_number}`),
        label: name_acronym ?? `#${driver_number}`,
        colour: teamColour(team_colour),
        isSecond: rows.some((other) => other.team_colour === team_colour && other.driver_number < driver_number),
      },
    ]),
  );
}
