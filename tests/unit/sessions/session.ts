import { RAW_TABLES } from "../../../schemas/openf1/bronze-tables.js";

const LIGHTS_OUT = Date.parse("2025-06-01T13:03:00Z");
const MIXED_FIELDS = {
  session_result: ["position", "duration", "gap_to_leader"],
  intervals: ["gap_to_leader", "interval"],
};
export const instant = (seconds) => new Date(LIGHTS_OUT + Math.round(seconds * 1000)).toISOString();
export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
export const RED = { flag: "RED", scope: "Track" };
/** Options that slow the whole field on some laps. */
export const slow = (laps, seconds = 40) => ({ extra: (_, lap) => (laps.includes(lap) ? seconds : 0) });
const toMs = (seconds) => Math.round(seconds * 1000) / 1000;

/**
 * A faultless session as OpenF1 would send it, for a test to damage. Car n laps in 90 + n / 10 seconds, plus whatever
 * `extra(car, lap)` adds. `stops` gives each car's in-laps. Cars 1 and 2 share a team, and so on. Local time is UTC+2.
 */
export class Session {
  constructor(key, { name = "Race", cars = 6, laps = 12, stops = {}, extra = () => 0, meeting = key, season = key }) {
    Object.assign(this, { key, meeting, season });
    for (const endpoint of Object.keys(RAW_TABLES)) this[endpoint] = [];
    const scheduled = { date_start: instant(key - 2000), date_end: instant(7200) };
    this.sessions.push({ session_name: name, year: season, gmt_offset: "02:00:00", ...scheduled });
    this.race_control.push({
      date: instant(0),
      flag: "GREEN",
      scope: "Track",
      lap_number: 1,
      message: "GREEN LIGHT - PIT EXIT OPEN",
    });
    for (const car of range(1, cars)) this.enter(car, laps, stops[car] ?? [], extra);
    const order = this.session_result.toSorted((a, b) => a.duration - b.duration);
    for (const [index, row] of order.entries()) {
      Object.assign(row, { position: index + 1, gap_to_leader: toMs(row.duration - order[0].duration) });
    }
    this.race_control.push({
      date: instant(order[0].duration),
      flag: "CHEQUERED",
      lap_number: laps,
      message: "CHEQUERED FLAG",
    });
  }

  enter(car, laps, stops, extra) {
    const names = {
      full_name: `Driver NUMBER${car}`,
      first_name: "Driver",
      last_name: `Number${car}`,
      name_acronym: `D0${car}`,
    };
    this.drivers.push({ driver_number: car, team_name: `Team ${Math.ceil(car / 2)}`, ...names });
    let clock = 0;
    for (const lap of range(1, laps)) {
      const isOut = stops.includes(lap - 1);
      const time = toMs(90 + car / 10 + extra(car, lap) + (isOut ? 18 : 0) + (stops.includes(lap) ? 4 : 0));
      const ids = { driver_number: car, lap_number: lap };
      const sectors = { duration_sector_1: toMs(time - 60), duration_sector_2: 30, duration_sector_3: 30 };
      this.laps.push({ ...ids, ...sectors, date_start: instant(clock), lap_duration: time, is_pit_out_lap: isOut });
      if (isOut)
        this.pit.push({
          ...ids,
          lap_number: lap - 1,
          date: instant(clock + 18),
          lane_duration: 22,
          stop_duration: 2.5,
        });
      clock += time;
    }
    for (const [index, last] of [...stops, laps].entries()) {
      const bounds = { lap_start: (stops[index - 1] ?? 0) + 1, lap_end: last };
      this.stints.push({
        driver_number: car,
        stint_number: index + 1,
        ...bounds,
        compound: ["MEDIUM", "HARD", "SOFT"][index % 3],
        tyre_age_at_start: 0,
      });
    }
    this.session_result.push({ driver_number: car, number_of_laps: laps, duration: toMs(clock), points: 0 });
  }

  lap(car, lap) {
    return this.laps.find((row) => row.driver_number === car && row.lap_number === lap);
  }

  of(endpoint, car) {
    return this[endpoint].filter((row) => row.driver_number === car);
  }

  drop(endpoint, isLost = () => true) {
    this[endpoint] = this[endpoint].filter((row) => !isLost(row));
  }

  /** Seconds after lights out at which a car is `offset` seconds into a lap. */
  clock(lap, offset = 0, car = 1) {
    return (Date.parse(this.lap(car, lap).date_start) - LIGHTS_OUT) / 1000 + offset;
  }

  localTime(seconds) {
    return instant(seconds + 7200).slice(11, 19);
  }

  /** Race control speaks when car 1 is `offset` seconds into a lap. */
  say(lap, offset, message, fields = {}) {
    this.race_control.push({ date: instant(this.clock(lap, offset)), lap_number: lap, message, ...fields });
  }

  bronze(endpoint) {
    return this[endpoint].map((row) => {
      const mixed = (MIXED_FIELDS[endpoint] ?? []).filter((field) => row[field] != null);
      const asJson = Object.fromEntries(mixed.map((field) => [field, JSON.stringify(row[field])]));
      return { season: this.season, meeting_key: this.meeting, session_key: this.key, ...row, ...asJson };
    });
  }
}
