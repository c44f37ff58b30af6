import { MINUTE, SECOND } from "../clock.js";
import { cycle, range } from "../lists.js";
import type { Settings } from "../options.js";
import { Random } from "../random.js";
import type { Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import { chequeredFlag, deleteLap, pitExitOpen, status } from "./messages.js";
import type { Car, Lap, Message, Outcome, Placing } from "./outcome.js";
import { bestLap, durationOf, endOf, newLap } from "./outcome.js";
import { type Compound, FUEL_PER_LAP, tyreLoss } from "./tyres.js";

/** One trip out of the garage: an out-lap, some timed laps and an in-lap. */
interface Run {
  readonly leave: number;
  readonly compound: Compound;
  readonly timedLaps: number;
  /** Which timed lap, counted from 1, is a slow one to cool the tyres or let a car by. */
  readonly slowLap?: number;
  /** Share of a lap time lost to fuel, engine mode and a dusty track. */
  readonly handicap: number;
  readonly phase: number;
}

/** Minutes from the start of the session at which each phase opens and closes, and the share of the field in it. */
const PHASES = [
  { opens: 0, closes: 18, share: 1 },
  { opens: 25, closes: 40, share: 0.75 },
  { opens: 48, closes: 60, share: 0.5 },
];

export function simulatePractice(settings: Settings, session: Session, entrants: readonly Entrant[]): Outcome {
  const random = new Random(settings.seed, "practice", session.key);
  const cars = entrants.map(newCar);
  const dust = 0.022 - 0.005 * Number(session.name.at(-1));
  const longRun = Math.min(9, Math.ceil(settings.laps / 5));
  const messages = opening(session, session.start);
  for (const car of cars) {
    const compound = random.pick(["MEDIUM", "MEDIUM", "HARD"] as const);
    const slowLap = random.chance(0.3) ? 3 : undefined;
    const runs = [
      { minute: random.between(0.2, 6), compound, timedLaps: 3, slowLap: 2, load: 0.008 },
      { minute: random.between(19, 28), compound: "SOFT" as const, timedLaps: 1, load: random.between(0, 0.005) },
      { minute: random.between(37, 41), compound, timedLaps: longRun, slowLap, load: random.between(0.04, 0.05) },
    ];
    for (const { minute, load, ...run } of runs) {
      const leave = session.start + Math.round(minute * MINUTE);
      const lap = drive(session, car, { ...run, leave, handicap: dust + load, phase: 0 }, random);
      if (random.chance(0.03)) messages.push(...deleteLap(session, car.entrant, lap, random));
    }
  }
  messages.push(...chequeredFlag(session, session.end));
  return outcomeOf(session, cars, byBestLap(cars, 0), messages);
}

export function simulateQualifying(settings: Settings, session: Session, entrants: readonly Entrant[]): Outcome {
  const random = new Random(settings.seed, "qualifying", session.key);
  const cars = entrants.map(newCar);
  const messages: Message[] = [];
  let order = cars;
  for (const [phase, { opens, closes, share }] of PHASES.entries()) {
    const [open, close] = [session.start + opens * MINUTE, session.start + closes * MINUTE];
    const running = order.slice(0, Math.ceil(cars.length * share));
    const compound = session.name === "Sprint Qualifying" && phase < 2 ? "MEDIUM" : "SOFT";
    const ranWide = phase === 0 || random.chance(0.4) ? random.pick(running) : undefined;
    for (const car of running) {
      const leaves = [open + random.int(5 * SECOND, 80 * SECOND), close - random.int(150 * SECOND, 230 * SECOND)];
      for (const [attempt, leave] of leaves.entries()) {
        const handicap = 0.009 - 0.0035 * phase - 0.002 * attempt;
        const lap = drive(session, car, { leave, compound, timedLaps: 1, handicap, phase }, random);
        if (car === ranWide && attempt === 0) messages.push(...deleteLap(session, car.entrant, lap, random));
      }
    }
    const signals = [...opening(session, open), ...chequeredFlag(session, close)];
    messages.push(...signals.map((message) => ({ ...message, phase })));
    order = [...byBestLap(running, phase), ...order.slice(running.length)];
  }
  return outcomeOf(session, cars, order, messages);
}

function newCar(entrant: Entrant): Car {
  return { entrant, laps: [], stints: [], stops: [] };
}

function opening(session: Session, time: number): Message[] {
  return [pitExitOpen(time), ...status(session, time, "STARTED")];
}

/** Adds a run to a car's laps, and returns its first timed lap. */
function drive(session: Session, car: Car, run: Run, random: Random): Lap {
  const { circuit } = session.meeting;
  waitInGarage(car, run.leave, circuit.pitLaneMs);
  car.stints.push({ firstLap: car.laps.length + 1, compound: run.compound, ageAtStart: 0 });
  let time = run.leave;
  const laps = range(run.timedLaps + 2).map((age) => {
    const lap = newLap(car, time, run.phase);
    lap.isPitOut = age === 0;
    lap.isPitIn = age > run.timedLaps;
    lap.hasDrs = !lap.isPitOut && !lap.isPitIn && age !== run.slowLap;
    const mistake = random.chance(0.06) ? random.between(0.003, 0.015) : 0;
    const loss = lap.hasDrs
      ? run.handicap + mistake + tyreLoss(circuit, run.compound, age - 1) - FUEL_PER_LAP * (age - 1)
      : random.between(0.25, 0.42);
    for (const share of circuit.sectorShares) {
      lap.sectors.push(Math.round(circuit.referenceLapMs * share * (car.entrant.pace + loss + random.noise(0.002))));
    }
    time = endOf(lap);
    return lap;
  });
  return cycle(laps, 1);
}

/** The timing line crosses the pit lane, so time in the garage counts towards the in-lap's last sector. */
function waitInGarage(car: Car, until: number, pitLaneMs: number): void {
  const inLap = car.laps.at(-1);
  if (!inLap) return;
  inLap.standingAfter = until - endOf(inLap);
  inLap.sectors[2] = cycle(inLap.sectors, 2) + inLap.standingAfter;
  car.stops.push({ lap: inLap.number, exit: until, laneMs: inLap.standingAfter + pitLaneMs, standingMs: null });
}

function bestIn(car: Car, phase: number): Lap | undefined {
  return bestLap(car.laps.filter((lap) => lap.phase === phase));
}

/** Of two equal times, the one set first is ahead. */
function byBestLap(cars: readonly Car[], phase: number): Car[] {
  return cars
    .flatMap((car) => [bestIn(car, phase)].flatMap((lap) => (lap ? { car, lap } : [])))
    .sort((a, b) => durationOf(a.lap) - durationOf(b.lap) || a.lap.start - b.lap.start)
    .map(({ car }) => car);
}

function outcomeOf(session: Session, cars: Car[], order: readonly Car[], messages: Message[]): Outcome {
  const end = Math.max(session.end, ...cars.map((car) => endOf(cycle(car.laps, -1))));
  // The last in-lap ends in the garage, short of the line.
  for (const car of cars) cycle(car.laps, -1).sectors.pop();
  const placings = order.map((car, index): Placing => {
    const bestMs = PHASES.flatMap((_, phase) => bestIn(car, phase) ?? []).map(durationOf);
    const laps = car.laps.length;
    return { entrant: car.entrant, position: index + 1, status: "Finished", laps, points: 0, timeMs: null, bestMs };
  });
  return { session, start: session.start, end, cars, placings, messages, rainUntil: null };
}
