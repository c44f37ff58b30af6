import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { endOf, isOver, type Session } from "./calendar.js";
import { ALWAYS_FILLED, appliesTo, GRID_SESSIONS, SESSION_ENDPOINTS } from "./endpoints.js";
import type { Holding } from "./memory.js";

export const DAY_MS = 24 * 3_600_000;

/** OpenF1 revises its data, so a weekend is asked for again this long after its last session. */
const SECOND_LOOKS_MS = [DAY_MS, 7 * DAY_MS, 30 * DAY_MS];
export const SETTLED_AFTER_MS = Math.max(...SECOND_LOOKS_MS);

export interface Situation {
  readonly calendar: readonly Session[];
  readonly now: number;
  holding(endpoint: EndpointName, slice: number | string): Holding | undefined;
  isCutShort(session: Session): boolean;
}

export interface Want {
  readonly endpoint: EndpointName;
  readonly session: Session;
}

export interface BackfillPolicy {
  readonly force: boolean;
  readonly acceptShrunk: boolean;
}

/** It may have been asked for before the session's end, under a wrong clock or a calendar that has changed since. */
function isPremature({ askedAt }: Holding, session: Session): boolean {
  return askedAt < endOf(session);
}

/** Whether a backfill asks. An empty or cut-short reply is not trusted until the session has settled. */
export function isLacking(
  { isCutShort }: Situation,
  held: Holding | undefined,
  session: Session,
  { force, acceptShrunk }: BackfillPolicy,
): boolean {
  if (force || !held?.current || (acceptShrunk && held.hasHeldVersion) || isPremature(held, session)) return true;
  return (held.current.row_count === 0 || isCutShort(session)) && held.askedAt < endOf(session) + SETTLED_AFTER_MS;
}

/** What a backfill of these sessions lacks, with the grids of their races. */
export function wantedForBackfill(situation: Situation, sessions: readonly Session[], policy: BackfillPolicy): Want[] {
  const { calendar, holding } = situation;
  const setsGridFor = (session: Session, race: Session): boolean =>
    session.meeting_key === race.meeting_key &&
    (GRID_SESSIONS[race.session_name]?.includes(session.session_name) ?? false);
  const grids = calendar.filter(
    (session) => !sessions.includes(session) && sessions.some((race) => setsGridFor(session, race)),
  );
  return [...pairs(sessions, SESSION_ENDPOINTS), ...pairs(grids, ["starting_grid"])].filter(({ endpoint, session }) =>
    isLacking(situation, holding(endpoint, session.session_key), session, policy),
  );
}

/** The suspect slices that the lake still reads. One that was rolled back stays so. */
export function wantedForRepair({ calendar, now, holding }: Situation, suspect: ReadonlySet<string>): Want[] {
  if (suspect.size === 0) return [];
  const finished = calendar.filter((session) => isOver(session, now));
  return pairs(finished, SESSION_ENDPOINTS).filter(
    ({ endpoint, session: { session_key } }) =>
      suspect.has(`${endpoint}/${session_key}`) && holding(endpoint, session_key)?.current,
  );
}

/** What the schedule owes: sessions that became historical since `since`, second looks, and data that came late. */
export function wantedForSchedule(
  { calendar, now, holding, isCutShort }: Situation,
  since: string,
  acceptShrunk: boolean,
): Want[] {
  const weekendEnds = new Map(calendar.map((session) => [session.meeting_key, endOf(session)]));
  const finished = calendar.filter((session) => isOver(session, now));
  const isEmpty = (endpoint: EndpointName, session: Session): boolean =>
    holding(endpoint, session.session_key)?.current?.row_count === 0;

  return pairs(finished, SESSION_ENDPOINTS).filter(({ endpoint, session }) => {
    const held = holding(endpoint, session.session_key);
    if (!held) return session.date_start >= since;
    if ((acceptShrunk && held.hasHeldVersion) || isPremature(held, session)) return true;
    const weekendEnd = weekendEnds.get(session.meeting_key) ?? 0;
    if (SECOND_LOOKS_MS.some((delay) => held.askedAt < weekendEnd + delay && weekendEnd + delay <= now)) return true;
    if (now >= endOf(session) + DAY_MS) {
      // After a pause, a session that was last seen unready gets one more look without waiting for its weekend's.
      return held.askedAt < endOf(session) + DAY_MS && isEmpty(endpoint, session) && ALWAYS_FILLED.includes(endpoint);
    }
    // A session without its result may have overrun its schedule, so the rows it does have are not final either.
    if (isEmpty("session_result", session) || isCutShort(session)) return true;
    const isUnready = ALWAYS_FILLED.some((name) => isEmpty(name, session));
    const isExpected = endpoint === "starting_grid" || (endpoint === "pit" && session.session_name === "Race");
    return isEmpty(endpoint, session) && (isUnready || isExpected);
  });
}

/** Where the schedule starts on a lake that has never run: the latest weekend with a finished session. */
export function startOfLatestWeekend(calendar: readonly Session[], now: number): string | undefined {
  const latest = calendar.findLast((session) => isOver(session, now));
  return calendar.find((session) => session.meeting_key === latest?.meeting_key)?.date_start;
}

/** The scheduled sessions whose telemetry will not change any more. It costs too much to ask for it on every run. */
export function readyForTelemetry({ calendar, now, holding, isCutShort }: Situation, since: string): Session[] {
  return calendar.filter((session) => {
    const rows = (endpoint: EndpointName): number | undefined =>
      holding(endpoint, session.session_key)?.current?.row_count;
    if (session.date_start < since || rows("laps") === undefined) return false;
    return now >= endOf(session) + DAY_MS || Boolean(rows("laps") && rows("session_result") && !isCutShort(session));
  });
}

/** Telemetry that came back empty gets one more look, a day after its session. */
export function isTelemetryDue(
  held: Holding | undefined,
  session: Session,
  now: number,
  acceptShrunk: boolean,
): boolean {
  if (!held || (acceptShrunk && held.hasHeldVersion)) return true;
  const nextDay = endOf(session) + DAY_MS;
  return held.current?.row_count === 0 && held.askedAt < nextDay && nextDay <= now;
}

export function pairs(sessions: readonly Session[], endpoints: readonly EndpointName[]): Want[] {
  return sessions.flatMap((session) =>
    endpoints
      .filter((endpoint) => appliesTo(endpoint, session.session_name))
      .map((endpoint) => ({ endpoint, session })),
  );
}
