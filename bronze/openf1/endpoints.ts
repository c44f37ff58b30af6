import { ENDPOINT_NAMES, TELEMETRY_ENDPOINTS } from "../../schemas/openf1/bronze-tables.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";

export const CALENDAR_ENDPOINTS: readonly EndpointName[] = ["sessions", "meetings"];

/** Every session that took place has these, so an empty reply means that OpenF1 is not ready. */
export const ALWAYS_FILLED: readonly EndpointName[] = ["drivers", "laps", "stints", "race_control", "session_result"];

/** Lap flags would be wrong without one of these, so a session waits for all of them. */
export const ESSENTIAL: readonly EndpointName[] = [...ALWAYS_FILLED, "pit"];

/** In the order they are asked for, so that a run that is cut short has what it needs to publish. */
export const SESSION_ENDPOINTS = [...new Set([...ESSENTIAL, ...ENDPOINT_NAMES])].filter(
  (name) => !CALENDAR_ENDPOINTS.includes(name) && !TELEMETRY_ENDPOINTS.includes(name),
);

/** What standings need of a race, a sprint and their qualifying sessions. */
export const RESULT_ENDPOINTS: readonly EndpointName[] = ["drivers", "session_result", "starting_grid"];

/**
 * The server keeps one row for each key, and these keys hold no session. Sessions of one weekend can share timestamps,
 * so a request for two of them loses rows. Different weekends never do.
 */
export const MERGED_ACROSS_SESSIONS: readonly EndpointName[] = [
  ...TELEMETRY_ENDPOINTS,
  "position",
  "intervals",
  "overtakes",
  "race_control",
  "team_radio",
  "weather",
];

/** One session of these can be too much for a reply. Of any other endpoint it is a small query. */
export const DENSE_ENDPOINTS: readonly EndpointName[] = [...TELEMETRY_ENDPOINTS, "intervals"];

/** Rows of a busy session: a race or a test day, and a shorter one. Other endpoints have a row for each car. */
const USUAL_ROWS: Partial<Record<EndpointName, readonly [long: number, short: number]>> = {
  intervals: [26_000, 9000],
  laps: [1400, 550],
  position: [1200, 1200],
  overtakes: [650, 150],
  weather: [250, 100],
  race_control: [200, 150],
  pit: [150, 150],
  stints: [130, 130],
  team_radio: [150, 50],
};
export const USUAL_FIELD = 20;

export function usualRows(endpoint: EndpointName, sessionName: string): number {
  return USUAL_ROWS[endpoint]?.[/^(Race|Day)/.test(sessionName) ? 0 : 1] ?? USUAL_FIELD;
}

/** The session whose key a race's grid is filed under. */
export const GRID_SESSIONS: Readonly<Record<string, readonly string[]>> = {
  Race: ["Qualifying"],
  Sprint: ["Sprint Qualifying", "Sprint Shootout"],
};

const RACE_ONLY: readonly EndpointName[] = ["intervals", "overtakes", "championship_drivers", "championship_teams"];

export function appliesTo(endpoint: EndpointName, sessionName: string): boolean {
  if (endpoint === "starting_grid") return Object.values(GRID_SESSIONS).flat().includes(sessionName);
  return !RACE_ONLY.includes(endpoint) || sessionName in GRID_SESSIONS;
}
