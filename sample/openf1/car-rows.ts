import { withoutAccents } from "../../common/wording.js";
import { cycle, range } from "../lists.js";
import type { Random } from "../random.js";
import { type Car, durationOf, type Lap, type Outcome } from "../simulation/outcome.js";
import { pointAt, speedAt } from "../simulation/track.js";
import type { Circuit } from "../world/circuits.js";
import { fictionalUrl } from "../world/names.js";
import { instant, keysOf, type Row, seconds } from "./row.js";

const SEGMENT = { yellow: 2048, green: 2049, pitLane: 2064 };
const SEGMENTS_IN_SECTOR = 7;
/** As a share of the lap: at the end of the pit straight. */
const SPEED_TRAP = 0.015;

export function driverRows(outcome: Outcome): Row[] {
  return perCar(outcome, ({ entrant: { driver, team } }) => {
    const [first, last] = [withoutAccents(driver.forename), withoutAccents(driver.surname)];
    return [
      {
        broadcast_name: `${first[0]} ${last.toUpperCase()}`,
        full_name: `${first} ${last.toUpperCase()}`,
        name_acronym: driver.code,
        team_name: team.entryName,
        team_colour: team.colour,
        first_name: first,
        last_name: last,
        headshot_url: fictionalUrl(`drivers/${driver.id}.png`),
        country_code: driver.country.code,
      },
    ];
  });
}

export function lapRows(outcome: Outcome, random: Random): Row[] {
  const { circuit } = outcome.session.meeting;
  const [first = 0, second = 0] = circuit.sectorShares;
  return perCar(outcome, (car) => {
    const bestSectors = [Infinity, Infinity, Infinity];
    return car.laps.map((lap) => {
      const segments = range(3).map((sector) => segmentsOf(lap, sector, cycle(bestSectors, sector)));
      for (const [sector, ms] of lap.sectors.entries()) bestSectors[sector] = Math.min(ms, cycle(bestSectors, sector));
      return {
        lap_number: lap.number,
        date_start: instant(lap.start),
        duration_sector_1: seconds(lap.sectors[0]),
        duration_sector_2: seconds(lap.sectors[1]),
        duration_sector_3: seconds(lap.sectors[2]),
        i1_speed: trapSpeed(circuit, lap, 0, first, random),
        i2_speed: trapSpeed(circuit, lap, 1, first + second, random),
        is_pit_out_lap: lap.isPitOut,
        lap_duration: lap.sectors.length === 3 ? seconds(durationOf(lap)) : null,
        segments_sector_1: segments[0],
        segments_sector_2: segments[1],
        segments_sector_3: segments[2],
        st_speed: trapSpeed(circuit, lap, 0, SPEED_TRAP, random),
      };
    });
  }).sort(by("date_start"));
}

export function stintRows(outcome: Outcome): Row[] {
  return perCar(outcome, ({ stints, laps }) =>
    stints.map((stint, index) => ({
      stint_number: index + 1,
      lap_start: stint.firstLap,
      lap_end: (stints[index + 1]?.firstLap ?? laps.length + 1) - 1,
      compound: stint.compound,
      tyre_age_at_start: stint.ageAtStart,
    })),
  );
}

export function pitRows(outcome: Outcome): Row[] {
  return perCar(outcome, ({ stops }) =>
    stops.map((stop) => ({
      date: instant(stop.exit),
      lap_number: stop.lap,
      lane_duration: seconds(stop.laneMs),
      stop_duration: stop.standingMs === null ? null : Math.round(stop.standingMs / 100) / 10,
      pit_duration: seconds(stop.laneMs),
    })),
  ).sort(by("date"));
}

export function radioRows(outcome: Outcome, random: Random): Row[] {
  return perCar(outcome, ({ entrant, laps }) => {
    const time = random.pick(laps).start + random.int(0, 20_000);
    return [{ date: instant(time), recording_url: fictionalUrl(`radio/${entrant.driver.code}_${time}.mp3`) }];
  }).sort(by("date"));
}

function perCar({ session, cars }: Outcome, rowsOf: (car: Car) => Row[]): Row[] {
  const { meeting_key, session_key } = keysOf(session);
  return cars.flatMap((car) =>
    rowsOf(car).map((row) => ({ meeting_key, session_key, driver_number: car.entrant.number, ...row })),
  );
}

function by(field: string): (a: Row, b: Row) => number {
  return (a, b) => (a[field] === b[field] ? 0 : String(a[field]) < String(b[field]) ? -1 : 1);
}

function segmentsOf(lap: Lap, sector: number, personalBest: number): number[] {
  const ms = lap.sectors[sector];
  const segments = range(SEGMENTS_IN_SECTOR).fill(
    ms === undefined ? 0 : ms < personalBest ? SEGMENT.green : SEGMENT.yellow,
  );
  if (sector === 0 && lap.isPitOut) segments.fill(SEGMENT.pitLane, 0, 2);
  if (sector === 2 && lap.isPitIn) segments.fill(SEGMENT.pitLane, -1);
  return segments;
}

function trapSpeed(circuit: Circuit, lap: Lap, sector: number, share: number, random: Random): number | null {
  const ms = lap.sectors[sector];
  if (ms === undefined) return null;
  const moving = ms - (sector === 0 ? lap.standingBefore : 0);
  const effort = (circuit.referenceLapMs * cycle(circuit.sectorShares, sector)) / moving;
  return Math.round(speedAt(pointAt(circuit, share), effort) + random.noise(1.5));
}
