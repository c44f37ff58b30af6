import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { endOf, type Session } from "./calendar.js";
import { DENSE_ENDPOINTS } from "./endpoints.js";

/** From `from` up to but not including `to`. The outermost bounds stay open, since sessions overrun their schedule. */
interface Window {
  readonly from?: number;
  readonly to?: number;
}

/** One request: an endpoint for a list of sessions, or for a part of one. */
export interface Query {
  readonly endpoint: EndpointName;
  readonly sessions: readonly [Session, ...Session[]];
  /** The keys of an earlier request for these sessions and others, whose reply waits in the inbox. */
  readonly listed?: readonly number[];
  readonly driver?: number;
  /** The car's rows are a slice of their own, rather than a part of the whole field's. */
  readonly isKeptApart?: boolean;
  readonly window?: Window;
}

/** Even the densest endpoint has only a few hundred rows in this time. */
const SHORTEST_WINDOW_MS = 60_000;
const FURTHEST_OVERRUN_MS = 48 * 3_600_000;

export function keysOf({ sessions, listed }: Query): readonly number[] {
  return listed ?? sessions.map(({ session_key }) => session_key);
}

/** Written by hand: URLSearchParams would turn `date<` into `date<=`, and `date>=` into a filter that matches nothing. */
export function targetOf(query: Query): string {
  const { endpoint, driver, window } = query;
  const filters = [
    ...keysOf(query).map((key) => `session_key=${key}`),
    ...(driver === undefined ? [] : [`driver_number=${driver}`]),
    ...(window?.from === undefined ? [] : [`date%3E=${new Date(window.from).toISOString()}`]),
    ...(window?.to === undefined ? [] : [`date%3C${new Date(window.to).toISOString()}`]),
  ];
  return `${endpoint}?${filters.join("&")}`;
}

/** The same query for those of its sessions that pass the test, if any do. */
export function narrowed(query: Query, keep: (session: Session, at: number) => boolean): Query[] {
  const [first, ...rest] = query.sessions.filter(keep);
  return first ? [{ ...query, sessions: [first, ...rest] }] : [];
}

export function singly({ endpoint, sessions }: Query): Query[] {
  return sessions.map((session) => ({ endpoint, sessions: [session] }));
}

/** Smaller queries that together cover `query` exactly once. None when it is small already. */
export function split(query: Query): Query[] {
  const { endpoint, sessions, window: { from, to } = {} } = query;
  if (keysOf(query).length > 1) {
    // Dealt alternately, the first sessions to be tried alone are of different weekends, which soon shows an outage.
    return [0, 1].flatMap((half) => narrowed({ endpoint, sessions }, (_, at) => at % 2 === half));
  }
  const middle = DENSE_ENDPOINTS.includes(endpoint) ? middleOf(sessions[0], from, to) : undefined;
  if (middle === undefined) return [];
  return [
    { ...query, window: { from, to: middle } },
    { ...query, window: { from: middle, to } },
  ];
}

function middleOf(session: Session, from?: number, to?: number): number | undefined {
  const centre = Math.round((Date.parse(session.date_start) + endOf(session)) / 2);
  const reach = (bound: number): number => Math.max(Math.abs(bound - centre), 15 * 60_000);
  if (from !== undefined && to !== undefined)
    return to - from > SHORTEST_WINDOW_MS ? Math.round((from + to) / 2) : undefined;
  const middle = from !== undefined ? from + reach(from) : to !== undefined ? to - reach(to) : centre;
  return Math.abs(middle - centre) < FURTHEST_OVERRUN_MS ? middle : undefined;
}
