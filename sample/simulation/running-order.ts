import { cycle } from "../lists.js";
import { isRace } from "../world/calendar.js";
import { type Car, durationOf, endOf, finishedLaps, type Outcome } from "./outcome.js";

/** A car moving up the order, past others. */
export interface Move {
  readonly time: number;
  readonly car: Car;
  readonly passed: readonly Car[];
  /** The whole order afterwards. */
  readonly order: readonly Car[];
}

interface Mark {
  readonly time: number;
  readonly car: Car;
  /** A car with a higher score is ahead, and of two equal scores the earlier one. */
  readonly score: number;
}

/** Each change of order: by distance covered in a race, and by phase and best lap otherwise. */
export function movesIn({ session, cars }: Outcome): Move[] {
  const marks = cars.flatMap(isRace(session) ? distanceMarks : lapTimeMarks).sort((a, b) => a.time - b.time);
  const scores = new Map<Car, number>();
  const scoreOf = (car: Car): number => scores.get(car) ?? -Infinity;
  const moves: Move[] = [];
  let order = cars;
  for (const { time, car, score } of marks) {
    if (score <= scoreOf(car)) continue;
    scores.set(car, score);
    const from = order.indexOf(car);
    let to = from;
    while (to > 0 && scoreOf(cycle(order, to - 1)) < score) to -= 1;
    if (to === from) continue;
    const passed = order.slice(to, from);
    order = order.toSpliced(from, 1).toSpliced(to, 0, car);
    moves.push({ time, car, passed, order });
  }
  return moves;
}

/** When a car passed the start and each timing line after it. */
export function crossingsOf(car: Car): number[] {
  const crossings = [cycle(car.laps, 0).start];
  for (const sector of car.laps.flatMap((lap) => lap.sectors)) crossings.push(cycle(crossings, -1) + sector);
  return crossings;
}

function distanceMarks(car: Car): Mark[] {
  return crossingsOf(car).map((time, score) => ({ time, car, score }));
}

function lapTimeMarks(car: Car): Mark[] {
  return finishedLaps(car)
    .filter((lap) => !lap.isDeleted && !lap.isPitOut && !lap.isPitIn)
    .map((lap) => ({ time: endOf(lap), car, score: lap.phase * 1e6 - durationOf(lap) }));
}
