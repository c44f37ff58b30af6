import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { endOf, isHistorical, type Session } from "./calendar.js";
import { ALWAYS_FILLED, appliesTo, GRID_SESSIONS, SESSION_ENDPOINTS } from "./endpoints.js";
import type { Holding } from "./memory.js";
import type { Query } from "./query.js";

const DAY_MS = 24 * 3_600_000;

/** OpenF1 revises its data, so a weekend is asked for again this long after its last session. */
const SECOND_LOOKS_MS = [DAY_MS, 7 * DAY_MS, 30 * DAY_MS];
export const SETTLED_AFTER_MS = Math.max(...SECOND_LOOKS_MS);

export interface Situation {
  readonly calendar: readonly Session[];
  readonly now: number;
  holding(endpoint: EndpointName, sessionKey: number): Holding | undefined;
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

/** What a backfill of these sessions lacks. An empty or cut-short reply is not trusted until the session has settled. */
export function wantedForBackfill(
  { calendar, holding, isCutShort }: Situation,
  sessions: readonly Session[],
  endpoints: readonly EndpointName[],
  { force, acceptShrunk }: BackfillPolicy,
): Want[] {
  const setsGridFor = (session: Session, race: Session): boolean =>
    session.meeting_key === race.meeting_key &&
    (GRID_SESSIONS[race.session_name]?.includes(session.session_name) ?? false);
  const grids = calendar.filter(
    (session) => !sessions.includes(session) && sessions.some((race) => setsGridFor(session, race)),
  );
  return [
    ...pairs(sessions, endpoints),
    ...pairs(
      grids,
      endpoints.filter((name) => name === "starting_grid"),
    ),
  ].filter(({ endpoint, session }) => {
    const held = holding(endpoint, session.session_key);
    if (force || !held?.current || (acceptShrunk && held.hasHeldVersion)) return true;
    return (held.current.row_count === 0 || isCutShort(session)) && held.askedAt < endOf(session) + SETTLED_AFTER_MS;
  });
}

/** What the schedule owes: sessions that became historical since `since`, second looks, and data that came late. */
export function wantedForSchedule(
  { calendar, now, holding, isCutShort }: Situation,
  since: string,
  acceptShrunk: boolean,
): Want[] {
  const weekendEnds = new Map(calendar.map((session) => [session.meeting_key, endOf(session)]));
  const finished = calendar.filter((session) => isHistorical(session, now) && !session.is_cancelled);
  const isEmpty = (endpoint: EndpointName, session: Session): boolean =>
    holding(endpoint, session.session_key)?.current?.row_count === 0;

  return pairs(finished, SESSION_ENDPOINTS).filter(({ endpoint, session }) => {
    const held = holding(endpoint, session.session_key);
    if (!held) return session.date_start >= since;
    if (acceptShrunk && held.hasHeldVersion) return true;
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
  const latest = calendar.findLast((session) => isHistorical(session, now) && !session.is_cancelled);
  return calendar.find((session) => session.meeting_key === latest?.meeting_key)?.date_start;
}

/** One query for each meeting and endpoint, grouped by meeting in calendar order. */
export function byMeeting(wants: readonly Want[]): Query[][] {
  const meetings = new Map<number, Map<EndpointName, Query>>();
  for (const { endpoint, session } of wants.toSorted((a, b) =>
    a.session.date_start.localeCompare(b.session.date_start),
  )) {
    const queries = meetings.get(session.meeting_key) ?? new Map<EndpointName, Query>();
    const earlier = queries.get(endpoint)?.sessions;
    meetings.set(
      session.meeting_key,
      queries.set(endpoint, { endpoint, sessions: earlier ? [...earlier, session] : [session] }),
    );
  }
  return [...meetings.values()].map((queries) => [...queries.values()]);
}

function pairs(sessions: readonly Session[], endpoints: readonly EndpointName[]): Want[] {
  return sessions.flatMap((session) =>
    endpoints
      .filter((endpoint) => appliesTo(endpoint, session.session_name))
      .map((endpoint) => ({ endpoint, session })),
  );
}
