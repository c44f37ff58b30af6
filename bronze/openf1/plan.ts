import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { byStart, type Session } from "./calendar.js";
import { MERGED_ACROSS_SESSIONS, SESSION_ENDPOINTS, usualRows } from "./endpoints.js";
import type { Query } from "./query.js";
import type { Want } from "./wanted.js";

/** About one car's telemetry of a race, which OpenF1 is known to answer. Four times that is known to fail. */
const MOST_ROWS = 30_000;
/** Keeps the address near a thousand characters. */
const MOST_SESSIONS = 64;

/** A reply in the inbox that is newer than what the lake has of these sessions. */
export interface Waiting {
  readonly endpoint: EndpointName;
  readonly listed: readonly number[];
  isNewFor(session: Session): boolean;
}

/** The queries for what is wanted, in the fewest requests that lose no row. Each season's are published together. */
export function planBySeason(wants: readonly Want[], waiting: readonly Waiting[] = []): Query[][] {
  const years = [...new Set(wants.map(({ session }) => session.year))].sort();
  return years.map((year) =>
    SESSION_ENDPOINTS.flatMap((endpoint) => {
      const own = wants.filter((want) => want.endpoint === endpoint && want.session.year === year);
      const left = new Set(own.map(({ session }) => session).sort(byStart));
      const resumed = waiting.flatMap((reply): Query[] => {
        const { listed } = reply;
        if (reply.endpoint !== endpoint) return [];
        const [first, ...rest] = [...left].filter((each) => listed.includes(each.session_key) && reply.isNewFor(each));
        if (!first) return [];
        for (const session of [first, ...rest]) left.delete(session);
        return [{ endpoint, sessions: [first, ...rest], listed }];
      });
      return [...resumed, ...pack(endpoint, [...left])];
    }),
  );
}

/** Each session joins the first request that has room for it. */
function pack(endpoint: EndpointName, sessions: readonly Session[]): Query[] {
  const lists: { sessions: [Session, ...Session[]]; rows: number }[] = [];
  const merges = MERGED_ACROSS_SESSIONS.includes(endpoint);
  for (const session of sessions) {
    const rows = usualRows(endpoint, session.session_name);
    const roomy = lists.find(
      (list) =>
        list.rows + rows <= MOST_ROWS &&
        list.sessions.length < MOST_SESSIONS &&
        !(merges && list.sessions.some(({ meeting_key }) => meeting_key === session.meeting_key)),
    );
    if (roomy) {
      roomy.sessions.push(session);
      roomy.rows += rows;
    } else lists.push({ sessions: [session], rows });
  }
  return lists.map((list) => ({ endpoint, sessions: list.sessions }));
}
