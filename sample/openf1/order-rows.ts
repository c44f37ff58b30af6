import { MINUTE, SECOND } from "../clock.js";
import { cycle } from "../lists.js";
import type { Car, Outcome } from "../simulation/outcome.js";
import { crossingsOf, movesIn } from "../simulation/running-order.js";
import { isRace } from "../world/calendar.js";
import { instant, keysOf, lapsText, type Row, seconds } from "./row.js";

const INTERVAL_PERIOD = 4 * SECOND;

/** The starting order well before the session, and then only changes. */
export function positionRows(outcome: Outcome): Row[] {
  const { session, cars } = outcome;
  const { meeting_key, session_key } = keysOf(session);
  const row = (time: number, car: Car, order: readonly Car[]): Row => ({
    date: instant(time),
    session_key,
    driver_number: car.entrant.number,
    position: order.indexOf(car) + 1,
    meeting_key,
  });
  const shown = session.start - (isRace(session) ? 54 : 14) * MINUTE + 233;
  const changes = movesIn(outcome).flatMap(({ time, car, passed, order }) =>
    [car, ...passed].map((moved) => row(time, moved, order)),
  );
  // Two moves in one millisecond leave one row for each car, its later place.
  const latest = new Map(changes.map((change) => [`${change.date} ${change.driver_number}`, change]));
  return [...cars.map((car) => row(shown, car, cars)), ...latest.values()];
}

export function overtakeRows(outcome: Outcome): Row[] {
  if (!isRace(outcome.session)) return [];
  return movesIn(outcome).flatMap(({ time, car, passed, order }) =>
    passed.map((overtaken) => ({
      ...keysOf(outcome.session),
      overtaking_driver_number: car.entrant.number,
      overtaken_driver_number: overtaken.entrant.number,
      date: instant(time),
      position: order.indexOf(overtaken),
    })),
  );
}

export function intervalRows(outcome: Outcome): Row[] {
  const { session, cars, start, end } = outcome;
  if (!isRace(session)) return [];
  const crossings = new Map(cars.map((car) => [car, crossingsOf(car)]));
  const crossingsBy = (car: Car): number[] => crossings.get(car) ?? [];
  const moves = movesIn(outcome).reverse();
  const { meeting_key, session_key } = keysOf(session);
  const rows: Row[] = [];
  let order = cars;
  for (let tick = start + INTERVAL_PERIOD; tick < end; tick += INTERVAL_PERIOD) {
    while ((moves.at(-1)?.time ?? Infinity) <= tick) order = moves.pop()?.order ?? order;
    for (const [place, car] of order.entries()) {
      const time = tick + place * 7;
      const own = crossingsBy(car);
      if (time >= cycle(own, -1) || isWaiting(car, time)) continue;
      const gapTo = (other: number): number | string | null =>
        place === 0 ? 0 : gapAt(time, own, crossingsBy(cycle(order, other)));
      const driver_number = car.entrant.number;
      rows.push({
        date: instant(time),
        session_key,
        driver_number,
        meeting_key,
        gap_to_leader: gapTo(0),
        interval: gapTo(place - 1),
      });
    }
  }
  return rows;
}

/** The feed is silent about a car that waits out a red flag. */
function isWaiting(car: Car, time: number): boolean {
  return car.stops.some((stop) => stop.standingMs === null && time > stop.exit - stop.laneMs && time < stop.exit);
}

/** How long ago the car ahead was at this spot, or how many laps ago. Null once that car has stopped. */
function gapAt(time: number, own: readonly number[], ahead: readonly number[]): number | string | null {
  const next = own.findIndex((crossing) => crossing > time);
  const along = (time - cycle(own, next - 1)) / (cycle(own, next) - cycle(own, next - 1));
  const passedAt = (lapsOn: number): number => {
    const [from, to] = [ahead[next - 1 + 3 * lapsOn], ahead[next + 3 * lapsOn]];
    return from === undefined || to === undefined ? Infinity : from + (to - from) * along;
  };
  if (passedAt(0) === Infinity) return null;
  let laps = 0;
  while (passedAt(laps + 1) <= time) laps += 1;
  return laps > 0 ? lapsText(laps) : seconds(Math.max(1, time - passedAt(0)));
}
