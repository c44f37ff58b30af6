import { beforeAll, test } from "vitest";
import { buildSessions } from "./build-sessions.js";
import { Session } from "./session.js";

/** One season's part of the built tables. */
export function viewOf(built, season) {
  const rows = (table, where = {}) =>
    built[table].filter(
      (row) => row.season === season && Object.entries(where).every(([name, value]) => row[name] === value),
    );
  const laps = (car) => rows("silver.enriched_laps", { driver_number: car });
  return {
    rows,
    laps,
    warnings: built.warnings,
    doubts: (table) =>
      built.doubts.filter((row) => row.season === season && row.table_name === table).map((row) => row.doubt),
    rejected: built.rejected
      .filter((row) => JSON.parse(row.source_row).season === season)
      .map((row) => row.reject_reason),
    row: (table, where) => rows(table, where)[0],
    values: (table, name, where) => rows(table, where).map((row) => row[name]),
    lap: (car, lap) => laps(car).find((row) => row.lap_number === lap),
    lapsWith: (flag, car = 1) => laps(car).flatMap((row) => (row[flag] ? [row.lap_number] : [])),
    periods: () => rows("silver.track_status").map((row) => [row.status, row.first_lap, row.last_lap]),
    stints: (car) =>
      rows("silver.tyre_stints", { driver_number: car }).map((row) => [row.first_lap, row.last_lap, row.compound]),
  };
}

const sessions = [];
let built = {};
beforeAll(async () => {
  built = await buildSessions(sessions);
});

function addSession(options) {
  sessions.push(new Session(2000 + sessions.length, options));
  return sessions.at(-1);
}

/** A test with a season of its own. `arrange` gets the session, and a function that adds another to its weekend. */
export function scenario(title, options, arrange, assert) {
  const session = addSession(options);
  arrange(session, (more) => addSession({ meeting: session.meeting, season: session.season, ...more }));
  test(title, () => assert(viewOf(built, session.season), session));
}

export const asItIs = () => {};
