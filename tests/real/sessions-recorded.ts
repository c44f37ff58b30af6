import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { RECORDINGS } from "../support/recordings.js";
import { Session } from "../unit/sessions/session.js";

const ENDPOINTS = ["drivers", "laps", "pit", "position", "race_control", "session_result", "stints", "weather"];

export function readRecording(name) {
  const path = join(RECORDINGS, "openf1", `${name}.json.gz`);
  return existsSync(path) ? JSON.parse(String(gunzipSync(readFileSync(path)))) : [];
}

/** A recorded race for a test to damage. With a key of its own, several copies can share one build. */
export function recorded(key, year, ownKey = key) {
  const race = new Session(ownKey, {});
  const rekeyed = (rows) => rows.map((row) => ({ ...row, session_key: ownKey, meeting_key: ownKey }));
  for (const endpoint of ENDPOINTS) race[endpoint] = rekeyed(readRecording(`sessions/${key}/${endpoint}`));
  race.sessions = rekeyed(readRecording(`index/sessions_${year}`).filter((row) => row.session_key === key));
  return race;
}
