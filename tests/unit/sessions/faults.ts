/** Ways in which OpenF1 spoils a session's rows. Each changes a `Session` in place. */

export const later = (date, seconds) => new Date(Date.parse(date) + Math.round(seconds * 1000)).toISOString();

export function renumber(race, car, fromLap, by) {
  for (const row of race.of("laps", car)) if (row.lap_number >= fromLap) row.lap_number += by;
}

/** The lap is dropped and the later ones are numbered on. */
export function loseLap(race, car, lap) {
  race.drop("laps", (row) => row.driver_number === car && row.lap_number === lap);
  renumber(race, car, lap + 1, -1);
}

/** The line is missed, so that one row spans the lap and the next. */
export function mergeLaps(race, car, lap, { isTimed }) {
  const [first, second] = [race.lap(car, lap), race.lap(car, lap + 1)];
  if (!first || !second) return;
  first.lap_duration = isTimed ? first.lap_duration + second.lap_duration : null;
  loseLap(race, car, lap + 1);
}

/** The lap is sent again under the next number, and the later ones make room. */
export function repeatLap(race, car, lap) {
  renumber(race, car, lap + 1, 1);
  race.laps.push({ ...race.lap(car, lap), lap_number: lap + 1 });
}

/** The car's stint is said to start on another lap. */
export function moveStint(race, car, stint, lap) {
  const [before, moved] = [stint - 1, stint].map((n) => race.of("stints", car).find((row) => row.stint_number === n));
  before.lap_end = lap - 1;
  moved.lap_start = lap;
}
