import { MINUTE } from "../clock.js";
import { cycle, sum } from "../lists.js";
import { Random } from "../random.js";
import { hasNewWording } from "../simulation/messages.js";
import type { Car, Outcome } from "../simulation/outcome.js";
import { pointAt, speedAt, type TrackPoint } from "../simulation/track.js";
import { isRace } from "../world/calendar.js";
import type { Circuit } from "../world/circuits.js";
import { instant, keysOf, type Row } from "./row.js";

/** A sector without its standing time. `from` and `to` are shares of the reference lap. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
  readonly hasDrs: boolean;
}

interface Reading {
  readonly date: string;
  readonly point: TrackPoint;
  /** Speed as a share of the reference lap's, and 0 at rest. */
  readonly effort: number;
  readonly hasDrs: boolean;
}

const KPH_PER_GEAR = 41;
/** A running engine never holds its revs exactly. Only a frozen feed does. */
const FLUTTER_RPM = [0, 9, -6, 14, -11];
const DRS = { closed: 0, open: 12 };

export function carDataRows(outcome: Outcome, car: Car): Row[] {
  const { meeting_key, session_key } = keysOf(outcome.session);
  const hasFlap = !hasNewWording(outcome.session);
  return readingsOf(outcome, car, "car data").map(({ date, point, effort, hasDrs }, index) => {
    const speed = Math.round(speedAt(point, effort));
    const gear = Math.min(8, Math.ceil(speed / KPH_PER_GEAR));
    const isBraking = effort > 0 && point.acceleration < -8;
    const pedal = point.isFlatOut ? 100 : Math.max(10, Math.min(90, 40 + point.acceleration * 5));
    return {
      meeting_key,
      session_key,
      driver_number: car.entrant.number,
      date,
      rpm: gear === 0 ? 0 : Math.round(5000 + (7000 * speed) / (gear * KPH_PER_GEAR)) + cycle(FLUTTER_RPM, index),
      speed,
      n_gear: gear,
      throttle: isBraking ? 0 : Math.round(pedal * (effort > 0.85 ? 1 : effort)),
      drs: hasFlap ? (hasDrs && point.isFlatOut && point.speedKph > 285 ? DRS.open : DRS.closed) : null,
      brake: isBraking ? 100 : 0,
    };
  });
}

export function locationRows(outcome: Outcome, car: Car): Row[] {
  const { meeting_key, session_key } = keysOf(outcome.session);
  return readingsOf(outcome, car, "location").map(({ date, point }) => ({
    meeting_key,
    session_key,
    driver_number: car.entrant.number,
    date,
    x: Math.round(point.x * 10) || 0,
    y: Math.round(point.y * 10) || 0,
    z: Math.round(point.z * 10) || 0,
  }));
}

/** About 3.7 readings a second, from well before the start. Each feed has its own uneven clock, shared by all cars. */
function readingsOf({ session, start, end, placings }: Outcome, car: Car, feed: string): Reading[] {
  const { circuit } = session.meeting;
  const clock = new Random(feed, session.key);
  const leadIn = (isRace(session) ? Math.min(60, cycle(placings, 0).laps) : 2) * MINUTE;
  const stretches = stretchesOf(circuit, car).reverse();
  const readings: Reading[] = [];
  let share = 0;
  for (let time = start - leadIn + clock.int(1, 200); time < end + leadIn / 10; time += clock.int(160, 380)) {
    while ((stretches.at(-1)?.end ?? Infinity) <= time) share = stretches.pop()?.to ?? share;
    const stretch = stretches.at(-1);
    let effort = 0;
    if (stretch && time >= stretch.start) {
      const sharePerMs = (stretch.to - stretch.from) / (stretch.end - stretch.start);
      share = stretch.from + sharePerMs * (time - stretch.start);
      effort = sharePerMs * circuit.referenceLapMs;
    }
    readings.push({
      date: instant(time),
      point: pointAt(circuit, share),
      effort,
      hasDrs: effort > 0 && !!stretch?.hasDrs,
    });
  }
  return readings;
}

function stretchesOf({ sectorShares, referenceLapMs }: Circuit, car: Car): Stretch[] {
  const driven = car.laps.flatMap(({ start, sectors, standingBefore, standingAfter, hasDrs }) =>
    sectors.map((_, sector) => ({
      start: start + (sector === 0 ? standingBefore : sum(sectors.slice(0, sector))),
      end: start + sum(sectors.slice(0, sector + 1)) - (sector === 2 ? standingAfter : 0),
      from: sum(sectorShares.slice(0, sector)),
      to: sum(sectorShares.slice(0, sector + 1)),
      hasDrs,
    })),
  );
  // A car that takes the flag does not stop on the line.
  const last = driven.at(-1);
  if (!last || car.laps.at(-1)?.sectors.length !== sectorShares.length) return driven;
  return [...driven, { start: last.end, end: last.end + referenceLapMs / 10, from: 0, to: 0.1, hasDrs: false }];
}
