import { CONTRACTS, type EndpointName } from "../../schemas/openf1/contracts.js";
import { remember } from "../lists.js";
import type { Feed } from "../openf1/feed.js";
import type { Row } from "../openf1/row.js";
import { Filter } from "./filters.js";
import { JSON_TYPE, json, NOT_FOUND, type Reply } from "./reply.js";

/** What a test may change while the server runs. */
export interface Controls {
  /** Sessions that have not ended by this time are listed, but have no data. */
  now: () => Date | number;
  /** A query that matches more rows is refused with 422. */
  maxRows: number;
  /** Changes rows before they are filtered. The key is the meeting's for meetings; telemetry comes a car at a time. */
  revise: ((endpoint: EndpointName, sessionKey: number, rows: Row[]) => Row[]) | undefined;
}

const NO_ROWS = json(404, { detail: "No results found." });
const TOO_MUCH = json(422, {
  detail: "Failed to retrieve information. You're likely asking for too much data at once.",
});

const OF_CAR = ["date", "driver_number"];
/** OpenF1 keeps one row for each key after filtering, and these keys hold no session. */
const SESSIONLESS_KEYS: Partial<Record<EndpointName, readonly string[]>> = {
  position: OF_CAR,
  intervals: OF_CAR,
  team_radio: OF_CAR,
  car_data: OF_CAR,
  location: OF_CAR,
  weather: ["date"],
  overtakes: ["date", "overtaking_driver_number", "overtaken_driver_number"],
  race_control: [...OF_CAR, "lap_number", "category", "flag", "scope", "sector"],
};

/** Gives a filter for one reply's rows. Where sessions share a key, only the first keeps its row. */
function merging(endpoint: EndpointName): (rows: Row[]) => Row[] {
  const fields = SESSIONLESS_KEYS[endpoint];
  const owners = new Map<string, unknown>();
  const isKept = (row: Row): boolean =>
    remember(owners, `${fields?.map((field) => row[field])}`, () => row.session_key) === row.session_key;
  return (rows) => (fields ? rows.filter(isKept) : rows);
}

export function answerQuery(feed: Feed, controls: Controls, endpoint: string, query: string): Reply {
  if (!Object.hasOwn(CONTRACTS, endpoint)) return NOT_FOUND;
  const body: Buffer[] = [];
  let count = 0;
  const unmerged = merging(endpoint as EndpointName);
  for (const matching of matchingBatches(feed, controls, endpoint as EndpointName, query)) {
    const rows = unmerged(matching);
    if (rows.length === 0) continue;
    count += rows.length;
    if (count > controls.maxRows) return TOO_MUCH;
    body.push(Buffer.from(`${body.length === 0 ? "[" : ","}${JSON.stringify(rows).slice(1, -1)}`));
  }
  return count === 0 ? NO_ROWS : { status: 200, headers: JSON_TYPE, body: [...body, Buffer.from("]")] };
}

/** Only the sessions and cars that a query can match are simulated. */
export function* matchingBatches(
  feed: Feed,
  controls: Controls,
  endpoint: EndpointName,
  query: string,
): Generator<Row[]> {
  const now = Number(controls.now());
  const latest = feed.sessions.findLast((session) => session.start <= now);
  const filter = new Filter(query, { session_key: latest?.key, meeting_key: latest?.meeting.key });
  const isMeetings = endpoint === "meetings";
  for (const [index, session] of feed.sessions.entries()) {
    const { meeting } = session;
    if (!filter.allows("meeting_key", meeting.key) || !filter.allows("session_key", session.key)) continue;
    if (isMeetings ? feed.sessions[index - 1]?.meeting === meeting : endpoint !== "sessions" && session.end > now)
      continue;
    for (const rows of feed.batches(endpoint, session, (number) => filter.allows("driver_number", number))) {
      yield filter.keep(controls.revise?.(endpoint, isMeetings ? meeting.key : session.key, rows) ?? rows);
    }
  }
}
