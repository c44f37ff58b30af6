import { calendar } from "./support.js";

export const CIRCUITS = [
  { circuit_id: 1, circuit_ref: "monza", circuit_name: "Monza", country: "Italy" },
  { circuit_id: 2, circuit_ref: "yas_marina", circuit_name: "Yas Marina", country: "UAE" },
];

/** The last race is in Abu Dhabi, as a finale is. */
export function wholeCalendar(season, rounds) {
  return calendar(season, rounds).map((race) => ({
    ...race,
    race_name: `Race ${race.round}`,
    circuit_id: race.round === rounds ? 2 : 1,
  }));
}

const SESSIONS = ["Qualifying", "Sprint", "Race"];
const TABLES = [
  "session_map",
  "cleaned_sessions",
  "cleaned_session_result",
  "cleaned_starting_grid",
  "driver_map",
  "team_map",
];

/**
 * The joined tables that OpenF1's weekends make. Each is `{ race, Race, Sprint, Qualifying }`: a row of `wholeCalendar`,
 * and results as `finish` gives them. An empty list is a session without a result. Drivers from 90 are newcomers.
 */
export function openf1Side(weekends, listedByHistory, weekendsOfF1db = []) {
  const listed = [...listedByHistory, ...weekendsOfF1db.map(({ race }) => race)];
  const given = Object.fromEntries(TABLES.map((name) => [name, []]));
  for (const weekend of weekends) {
    const { season, round, race_date, race_name, circuit_id, race_id } = weekend.race;
    const keys = { season, meeting_key: season * 100 + round };
    const cars = new Map();
    for (const [index, session_name] of SESSIONS.entries()) {
      if (!weekend[session_name] && session_name !== "Race") continue;
      const session = { ...keys, session_key: keys.meeting_key * 10 + index, session_name };
      given.cleaned_sessions.push({ ...session, date_start: race_date, is_cancelled: weekend.isCancelled ?? false });
      if (weekend.isCancelled) continue;
      given.session_map.push({
        ...session,
        round,
        race_date,
        meeting_name: race_name,
        circuit_ref: CIRCUITS[circuit_id - 1].circuit_ref,
        race_id: listed.includes(weekend.race) ? race_id : null,
      });
      for (const result of weekend[session_name] ?? []) {
        const { result_id, race_id, driver_id, constructor_id, position_order, is_start, grid_position, ...cells } =
          result;
        const flags = { is_dnf: cells.position === null, is_dns: !is_start, is_dsq: false };
        const car = { ...keys, session_key: session.session_key, driver_number: cells.driver_number };
        given.cleaned_session_result.push({ ...car, ...flags, ...cells });
        if (session_name === "Race") given.cleaned_starting_grid.push({ ...car, grid_position });
        cars.set(driver_id, constructor_id);
      }
    }
    for (const [id, team] of cars) {
      const names = { driver_ref: `driver_${id}`, driver_name: `Driver ${id}`, team_name: `Team ${team}` };
      given.driver_map.push({ ...keys, driver_number: id, driver_id: id < 90 ? id : null, ...names });
    }
    for (const team of new Set(cars.values())) {
      given.team_map.push({
        ...keys,
        team_name: `Team ${team}`,
        constructor_id: team,
        constructor_ref: `team_${team}`,
      });
    }
  }
  return Object.fromEntries(Object.entries(given).map(([name, rows]) => [`silver.${name}`, rows]));
}
