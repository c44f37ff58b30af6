import type { Race } from "../../../formula1/race.js";
import type { Page } from "../../../page-data.js";
import type { Series } from "../../charts/series.js";
import type { Rows } from "../../data.js";
import type { DriverRow } from "./drivers.js";

export interface Result extends DriverRow {
  readonly position: number | null;
  readonly result_status: string | null;
  readonly grid_position: number | null;
  readonly positions_gained: number | null;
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
}

export interface Team {
  readonly team_name: string;
  readonly team_colour: string | null;
  readonly pace_gap_pct: number | null;
  readonly pace_gap_s: number | null;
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
}

/** What the cards of a race's page share. */
export interface RaceContext {
  readonly race: Race;
  readonly page: Page;
  readonly results: Rows<Result>;
  readonly teams: Rows<Team>;
  readonly neutralisations: Rows<Neutralisation>;
  /** By car number, in finishing order. */
  readonly drivers: ReadonlyMap<number, Series>;
}

/** Follows a number that rests on missing or doubtful data. Each card says what it means there. */
export const DOUBT_MARK = "*";

/** The empty state of a card that more of this race's data would fill. */
export function lacking({ race }: RaceContext, what: string): string {
  return `The lake has no ${what} for this race. \`f1lake backfill --session ${race.session_key}\` fetches what OpenF1 has.`;
}

/** Pairs rows with their drivers, leaving out any that the leaderboard lacks. */
export function withDrivers<T extends { readonly driver_number: number }>(
  { drivers }: RaceContext,
  rows: readonly T[],
): (T & { readonly series: Series })[] {
  return rows.flatMap((row) => {
    const series = drivers.get(row.driver_number);
    return series ? [{ ...row, series }] : [];
  });
}
