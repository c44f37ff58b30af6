import { byStart, FIRST_SEASON, isOver, type Session } from "../../../bronze/openf1/calendar.js";
import type { SessionKind } from "../../../bronze/openf1/choices.js";
import { selectSessions } from "../../../bronze/openf1/selection.js";
import { UsageError } from "../../../common/errors.js";
import type { LakeReader } from "../../../lake/read/reader.js";
import { type Entrant, matchDrivers, type Wanted } from "./drivers.js";

export interface SessionFlags {
  readonly season?: number;
  readonly race?: string;
  readonly round?: number;
  readonly sessions?: SessionKind[];
  readonly session?: number;
}

const CALENDAR = `
  select session_key, meeting_key, season as year, session_name, date_start, date_end, is_cancelled,
      coalesce(meeting_name, location, 'meeting ' || meeting_key) as meeting_name,
      [coalesce(location, ''), coalesce(country_name, ''), coalesce(circuit_short_name, '')] as places
  from silver.cleaned_sessions
  where date_start is not null and session_name is not null`;

const CARS_HELD =
  "select distinct session_key, driver_number, driver_name, driver_code, driver_ref from gold.lap_telemetry";

/**
 * The latest session that the flags allow, by preference one with telemetry of the drivers, or failing that of anyone.
 * Undefined if the lake's calendar does not reach it.
 */
export async function findSession(
  reader: LakeReader,
  flags: SessionFlags,
  wanted: readonly Wanted[],
): Promise<Session | undefined> {
  const { season, race, round, sessions: kinds, session: key } = flags;
  if (key !== undefined && [season, race, round, kinds].some((flag) => flag !== undefined)) {
    throw new UsageError("--session already names the session. Leave out --season, --race, --round and --sessions.");
  }
  if (race !== undefined && round !== undefined) throw new UsageError("Give --race or --round, not both.");
  if (season !== undefined && season < FIRST_SEASON) {
    throw new UsageError(`Telemetry starts in ${FIRST_SEASON}. Choose a later --season.`);
  }
  const calendar = (await reader.rows<Session>(CALENDAR)).sort(byStart);
  if (key !== undefined) return calendar.find(({ session_key }) => session_key === key);

  const held = await reader.rows<Entrant & { session_key: number }>(CARS_HELD);
  const carsOf = ({ session_key }: Session): Entrant[] => held.filter((car) => car.session_key === session_key);
  const latestOf = (sessions: readonly Session[]): Session | undefined =>
    sessions.findLast((session) => wanted.every(({ driver }) => matchDrivers(carsOf(session), driver).length > 0)) ??
    sessions.findLast((session) => carsOf(session).length > 0) ??
    sessions.findLast((session) => isOver(session, Date.now())) ??
    sessions.at(-1);
  const year = season ?? latestOf(calendar)?.year;
  if (year === undefined || !calendar.some((session) => session.year === year)) return undefined;
  const weekend = { races: race === undefined ? [] : [race], rounds: round === undefined ? [] : [round] };
  return latestOf(
    selectSessions(calendar, { seasons: [year], meetings: [], sessions: [], ...weekend, kinds: kinds ?? ["all"] }),
  );
}
