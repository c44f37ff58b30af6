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
