import { FORMULA1_TABLES } from "../../support/tables.js";
import { buildHistory } from "../history/support.js";

const RACE_POINTS = [25, 18, 15, 12, 10, 8, 6, 4, 2, 1];
const SESSIONS = ["Day 1", "Practice 1", "Practice 2", "Sprint Qualifying", "Sprint", "Qualifying", "Race"];
const pointsOf = (name, index) => ({ Race: RACE_POINTS[index] ?? 0, Sprint: Math.max(8 - index, 0) })[name];

/** Car number, then name, code and team as the feed writes them. */
export const FIELD = {
  1: ["Max VERSTAPPEN", "VER", "Red Bull Racing"],
  11: ["Sergio PEREZ", "PER", "Red Bull Racing"],
  4: ["Lando NORRIS", "NOR", "McLaren"],
  81: ["Oscar PIASTRI", "PIA", "McLaren"],
};
const ORDER = [1, 11, 4, 81];
const teamOf = (car) => (car === 1 || car === 11 ? 9 : 1);

/** Cleaned rows of the three sources for many cases, a season each, to be built once. A driver's id is the car's number. */
export class World {
  given = {};

  add(table, ...rows) {
    this.given[table] = [...(this.given[table] ?? []), ...rows];
  }

  /** A weekend on OpenF1's calendar: a week for each round, with its sessions on one day. */
  weekend(season, round, { names = ["Qualifying", "Race"], circuit = `Circuit ${round}`, ...more } = {}) {
    const meeting_key = season * 100 + round;
    const keysOf = (name) => ({ season, meeting_key, session_key: meeting_key * 10 + SESSIONS.indexOf(name) });
    const at = (hour) => new Date(Date.UTC(season, 2, 7 * round, hour)).toISOString();
    for (const name of names) {
      this.add("silver.cleaned_sessions", {
        ...keysOf(name),
        meeting_name: `Round ${round} Grand Prix`,
        session_name: name,
        session_kind: pointsOf(name, 0) ? "race" : name.includes("Qualifying") ? "qualifying" : "practice",
        circuit_short_name: circuit,
        date_start: at(SESSIONS.indexOf(name)),
        is_cancelled: false,
        ...more,
      });
    }
    const add = (table, name, rows) => this.add(table, ...rows.map((row) => ({ ...keysOf(name), ...row })));
    const weekend = {
      add,
      /** A session's list, laps and result. `cars` changes the list, and `results` the result, by car number. */
      run: (name, { order = ORDER, laps = order, cars = {}, results = {} } = {}) => {
        const listed = Object.entries({ ...FIELD, ...cars }).filter(([, names]) => names);
        add(
          "silver.cleaned_drivers",
          name,
          listed.map(([driver_number, [full_name, name_acronym, team_name]]) => ({
            driver_number,
            full_name,
            name_acronym,
            team_name,
          })),
        );
        add(
          "silver.cleaned_laps",
          name,
          laps.map((driver_number) => ({ driver_number, lap_number: 1 })),
        );
        add(
          "silver.cleaned_session_result",
          name,
          order.map((driver_number, index) => ({
            driver_number,
            position: index + 1,
            points: pointsOf(name, index),
            ...{ is_dnf: false, is_dns: false, is_dsq: false, duration_s: 5000 + index, gap_to_leader_s: index },
            ...results[driver_number],
          })),
        );
        return weekend;
      },
      /** The race on the history's calendar. */
      listed: (race = {}) => {
        this.add("silver.races", { race_id: meeting_key, season, round, race_date: at(0).slice(0, 10), ...race });
        return weekend;
      },
      /** The history's classification of a session. */
      recorded: (name, { order = ORDER, results = {} } = {}) => {
        const rows = order.map((car, index) => {
          const entry = {
            race_id: meeting_key,
            driver_id: car,
            driver_number: car,
            constructor_id: teamOf(car),
          };
          const [id, place] = [meeting_key * 100 + index, index + 1];
          const row =
            name === "Qualifying"
              ? { qualify_id: id, qualifying_position: place, q1_ms: 80_000 + index }
              : {
                  ...{ result_id: id, position: place, position_text: String(place), position_order: place },
                  ...{ points: pointsOf(name, index), is_start: true, laps_completed: 50, status_id: 1 },
                  ...{ grid: place, grid_position: place, race_time_ms: 5_000_000 + 1500 * index },
                };
          return { ...entry, ...row, ...results[car] };
        });
        this.add(
          { Race: "silver.results", Sprint: "silver.sprint_results", Qualifying: "silver.qualifying" }[name],
          ...rows,
        );
        return weekend;
      },
      /** The race on F1DB's calendar. It is matched to the history's unless `race_id` is null. */
      curated: (race = {}) => {
        const race_date = at(0).slice(0, 10);
        this.add("silver.f1db_races", {
          race_id: meeting_key,
          season,
          round,
          race_date,
          race_name: `Round ${round}`,
          ...race,
        });
        return weekend;
      },
      /** F1DB's classification of a race or sprint. */
      witnessed: (session_name, { order = ORDER, results = {} } = {}) => {
        const rows = order.map((car, index) => ({
          ...{ season, round, session_name, driver_id: car, driver_number: car, constructor_id: teamOf(car) },
          ...{
            position: index + 1,
            position_text: String(index + 1),
            position_order: index + 1,
            grid_position: index + 1,
          },
          ...{ points: pointsOf(session_name, index), is_start: true, is_shared_car: false, laps_completed: 50 },
          ...{ engine_ref: teamOf(car) === 9 ? "honda" : "mercedes", is_fastest_lap: index === 0 },
          ...{ is_pit_lane_start: false, is_grand_slam: false, ...results[car] },
        }));
        this.add("silver.f1db_entries", ...rows);
        return weekend;
      },
    };
    return weekend;
  }

  /** The history's look-up files for the field. */
  lookUps() {
    const people = [
      [1, "max_verstappen", "Max", "Verstappen"],
      [11, "perez", "Sergio", "Pérez"],
      [4, "norris", "Lando", "Norris"],
      [81, "piastri", "Oscar", "Piastri"],
    ];
    for (const [driver_id, driver_ref, forename, surname] of people) {
      const names = { forename, surname, full_name: `${forename} ${surname}`, name_acronym: FIELD[driver_id][1] };
      this.add("silver.drivers", { driver_id, driver_ref, ...names });
    }
    this.add(
      "silver.constructors",
      { constructor_id: 9, constructor_ref: "red_bull", constructor_name: "Red Bull" },
      { constructor_id: 1, constructor_ref: "mclaren", constructor_name: "McLaren" },
    );
    this.add("silver.status", { status_id: 1, status: "Finished" }, { status_id: 5, status: "Engine" });
    return this;
  }

  async build(...targets) {
    this.built = await buildHistory(targets, this.given);
  }

  rows(table, where) {
    const matches = (row) => Object.entries(where).every(([name, value]) => row[name] === value);
    return this.built[table].filter(matches);
  }

  doubts(season) {
    return this.rows("doubts", { season }).map(({ doubt }) => doubt);
  }

  /** A table built from only the rows that its `rebuildBy` lets it see when the rows like `sample` are rebuilt. */
  async rebuildPart(name, sample) {
    const { inputs, rebuildBy } = FORMULA1_TABLES.find((table) => table.name === name);
    const part = (rows) => rows.filter((row) => !(rebuildBy in row) || row[rebuildBy] === sample[rebuildBy]);
    const given = inputs.map((input) => [input, part(this.built[input] ?? this.given[input] ?? [])]);
    return [(await buildHistory([name], Object.fromEntries(given)))[name], part(this.built[name])];
  }
}
