import type { Race } from "../../../formula1/race.js";
import type { Page } from "../../../page-data.js";
import { type Rows, rowsOf } from "../../data.js";
import { groupBy } from "../../lists.js";
import { type Driver, type DriverRow, driverSeries } from "./drivers.js";

export interface Result extends DriverRow {
  readonly constructor_ref: string | null;
  readonly position: number | null;
  readonly result_status: string | null;
  readonly grid_position: number | null;
  readonly positions_gained: number | null;
  readonly laps_completed: number | null;
  readonly duration_s: number | null;
  readonly gap_to_leader_s: number | null;
  readonly gap_to_leader_laps: number | null;
  readonly fastest_legal_lap_s: number | null;
  readonly fastest_legal_lap_number: number | null;
  readonly pace_gap_pct: number | null;
  readonly pit_stops: number | null;
  readonly points: number | null;
  /** A lap that is not held may be the fastest. */
  readonly is_missing_laps: boolean;
  readonly is_tyre_data_doubtful: boolean;
  readonly is_provisional: boolean;
}

export interface Team {
  readonly team_name: string;
  readonly constructor_ref: string | null;
  readonly team_colour: string | null;
  readonly pace_gap_pct: number | null;
  readonly pace_gap_s: number | null;
  readonly clean_laps: number | null;
  readonly median_clean_lap_s: number | null;
  readonly best_lap_s: number;
  readonly best_lap_gap_s: number;
  readonly avg_team_pace_s: number;
  readonly is_missing_laps: boolean;
}

export interface Neutralisation {
  readonly status: string;
  readonly first_lap: number;
  readonly last_lap: number | null;
  readonly is_announced: boolean;
}

export interface Lap {
  readonly driver_number: number;
  readonly lap_number: number;
  readonly running_position: number | null;
  readonly gap_to_leader_s: number | null;
  readonly is_timed: boolean;
}

/** A car's race: how far it went, and the laps of it that the lake holds. */
export interface Drive {
  readonly driver: Driver;
  readonly result: Result;
  readonly lastLap: number;
  readonly laps: ReadonlyMap<number, Lap>;
}

/** What the cards of a race's page share. */
export interface RaceContext {
  readonly race: Race;
  readonly page: Page;
  readonly results: Rows<Result>;
  readonly teams: Rows<Team>;
  readonly neutralisations: Rows<Neutralisation>;
  readonly laps: Rows<Lap>;
  /** By car number, in finishing order. */
  readonly drivers: ReadonlyMap<number, Driver>;
  /** In finishing order. */
  readonly drives: readonly Drive[];
  /** In laps, by the result. Without one, as far as the laps go. */
  readonly distance: number;
}

export function raceContext(race: Race, page: Page): RaceContext {
  const results = rowsOf<Result>(page, "leaderboard");
  const laps = rowsOf<Lap>(page, "positions");
  const drivers = driverSeries(results.all);
  const lapsOf = groupBy(laps.all, (lap) => lap.driver_number);
  const drives = withDrivers({ drivers }, results.all).map((result): Drive => {
    const own = lapsOf.get(result.driver_number) ?? [];
    // A disqualified car is credited with no laps, and the lap on which a car stopped has no time.
    const lastHeld = own.findLast((lap) => lap.is_timed || lap.running_position !== null)?.lap_number ?? 0;
    return {
      driver: result.series,
      result,
      lastLap: Math.max(result.laps_completed ?? 0, lastHeld),
      laps: new Map(own.map((lap) => [lap.lap_number, lap])),
    };
  });
  return {
    race,
    page,
    results,
    teams: rowsOf(page, "teams"),
    neutralisations: rowsOf(page, "neutralisations"),
    laps,
    drivers,
    drives,
    distance: Math.max(1, ...drives.map(({ lastLap }) => lastLap)),
  };
}

export function hasRetired({ result_status }: Result): boolean {
  return result_status === "did not finish";
}

/** The empty state of a card that more of this race's data would fill. */
export function lacking({ race }: RaceContext, what: string): string {
  return `The lake has no ${what} for this race. \`f1lake backfill --session ${race.session_key}\` fetches what OpenF1 has.`;
}

/** The empty state of a card whose table an earlier version did not make. */
export function unbuilt({ columns }: Rows<unknown>): string | false {
  return columns.length === 0 && "The lake was written by an earlier version. `f1lake rebuild` adds this.";
}

/** Pairs rows with their drivers, leaving out any that the leaderboard lacks. */
export function withDrivers<T extends { readonly driver_number: number }>(
  { drivers }: Pick<RaceContext, "drivers">,
  rows: readonly T[],
): (T & { readonly series: Driver })[] {
  return rows.flatMap((row) => {
    const series = drivers.get(row.driver_number);
    return series ? [{ ...row, series }] : [];
  });
}
