import type { Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import type { Compound } from "./tyres.js";

/** What truly happened in a session. Every endpoint and history file is a view of it. Times are in milliseconds. */
export interface Outcome {
  readonly session: Session;
  readonly start: number;
  readonly end: number;
  /** In starting order. */
  readonly cars: readonly Car[];
  /** In finishing order. */
  readonly placings: readonly Placing[];
  readonly messages: readonly Message[];
  readonly rainUntil: number | null;
}

export interface Car {
  readonly entrant: Entrant;
  readonly laps: Lap[];
  readonly stints: Stint[];
  readonly stops: Stop[];
}

export interface Lap {
  readonly number: number;
  readonly start: number;
  /** Fewer than three when the lap was never finished. */
  readonly sectors: number[];
  /** Time spent standing still at the start of sector 1, and at the end of sector 3. */
  standingBefore: number;
  standingAfter: number;
  isPitOut: boolean;
  isPitIn: boolean;
  isDeleted: boolean;
  hasDrs: boolean;
  /** Qualifying phase counted from 0, and 0 in other sessions. */
  readonly phase: number;
}

export interface Stint {
  readonly firstLap: number;
  readonly compound: Compound;
  readonly ageAtStart: number;
}

export interface Stop {
  readonly lap: number;
  readonly exit: number;
  readonly laneMs: number;
  /** Null for a wait in the garage or under a red flag. */
  readonly standingMs: number | null;
}

export const RETIREMENTS = ["Accident", "Collision", "Engine", "Gearbox", "Hydraulics", "Brakes"] as const;
export type Retirement = (typeof RETIREMENTS)[number];

export interface Placing {
  readonly entrant: Entrant;
  /** Null when not classified. */
  readonly position: number | null;
  readonly status: "Finished" | "Disqualified" | Retirement;
  readonly laps: number;
  readonly points: number;
  /** Race time with penalties, for a car that took the flag. */
  readonly timeMs: number | null;
  /** The best lap that stood, in each phase that the car took part in. */
  readonly bestMs: readonly number[];
}

export interface Message {
  readonly time: number;
  readonly category: "Flag" | "SafetyCar" | "Drs" | "SessionStatus" | "Other";
  readonly text: string;
  readonly flag?: string;
  readonly sector?: number;
  readonly driverNumber?: number;
  readonly phase?: number;
}

export function newLap(car: Car, start: number, phase = 0): Lap {
  const lap = {
    number: car.laps.length + 1,
    start,
    sectors: [],
    standingBefore: 0,
    standingAfter: 0,
    isPitOut: false,
    isPitIn: false,
    isDeleted: false,
    hasDrs: false,
    phase,
  };
  car.laps.push(lap);
  return lap;
}

export function durationOf({ sectors }: Lap): number {
  return (sectors[0] ?? 0) + (sectors[1] ?? 0) + (sectors[2] ?? 0);
}

export function endOf(lap: Lap): number {
  return lap.start + durationOf(lap);
}

export function finishedLaps(car: Car): Lap[] {
  return car.laps.filter((lap) => lap.sectors.length === 3);
}

export function bestLap(laps: readonly Lap[]): Lap | undefined {
  let best: Lap | undefined;
  for (const lap of laps) {
    if (lap.sectors.length === 3 && !lap.isDeleted && (!best || durationOf(lap) < durationOf(best))) best = lap;
  }
  return best;
}
