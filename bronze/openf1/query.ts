import { CONTRACTS, type EndpointName } from "../../schemas/openf1/contracts.js";
import { endOf, type Session } from "./calendar.js";

/** From `from` up to but not including `to`. The outermost bounds stay open, since sessions overrun their schedule. */
interface Range {
  readonly from?: number;
  readonly to?: number;
}

/** One request: an endpoint for one or more sessions of a meeting, or for a part of one session. */
export interface Query {
  readonly endpoint: EndpointName;
  readonly sessions: readonly [Session, ...Session[]];
  readonly driver?: number;
  readonly range?: Range;
}

const SHORTEST_WINDOW_MS = 1000;
const FURTHEST_OVERRUN_MS = 48 * 3_600_000;

function splitField(endpoint: EndpointName): "date" | "driver_number" | undefined {
  const { shape } = CONTRACTS[endpoint];
  // A row that lacks the field falls in neither half, and pit rows can lack a date.
  if ("date" in shape && endpoint !== "pit" && endpoint !== "team_radio") return "date";
  return "driver_number" in shape ? "driver_number" : undefined;
}

/** Written by hand: URLSearchParams would turn `date<` into `date<=`, and `date>=` into a filter that matches nothing. */
export function targetOf({ endpoint, sessions, driver, range }: Query): string {
  const field = splitField(endpoint);
  const bound = (value: number): string => (field === "date" ? new Date(value).toISOString() : String(value));
  const filters = [
    sessions.length > 1 ? `meeting_key=${sessions[0].meeting_key}` : `session_key=${sessions[0].session_key}`,
    ...(driver === undefined ? [] : [`driver_number=${driver}`]),
    ...(range?.from === undefined ? [] : [`${field}%3E=${bound(range.from)}`]),
    ...(range?.to === undefined ? [] : [`${field}%3C${bound(range.to)}`]),
  ];
  return `${endpoint}?${filters.join("&")}`;
}

/** Smaller queries that together cover `query` exactly once. None when it cannot get smaller. */
export function split(query: Query): Query[] {
  const [session, ...others] = query.sessions;
  if (others.length > 0) return query.sessions.map((each) => ({ ...query, sessions: [each] }));
  const field = splitField(query.endpoint);
  const { from, to } = query.range ?? {};
  const middle = field && (field === "date" ? middleOfWindow(session, from, to) : middleOfNumbers(from, to));
  if (middle === undefined) return [];
  return [
    { ...query, range: { from, to: middle } },
    { ...query, range: { from: middle, to } },
  ];
}

function middleOfNumbers(from = 0, to = 100): number | undefined {
  return to - from > 1 ? Math.floor((from + to) / 2) : undefined;
}

function middleOfWindow(session: Session, from?: number, to?: number): number | undefined {
  const [start, end] = [Date.parse(session.date_start), endOf(session)];
  const centre = Math.round((start + end) / 2);
  const reach = (bound: number): number => Math.max(Math.abs(bound - centre), 15 * 60_000);
  if (from !== undefined && to !== undefined)
    return to - from > SHORTEST_WINDOW_MS ? Math.round((from + to) / 2) : undefined;
  const middle = from !== undefined ? from + reach(from) : to !== undefined ? to - reach(to) : centre;
  return Math.abs(middle - centre) < FURTHEST_OVERRUN_MS ? middle : undefined;
}
