import { MINUTE, SECOND } from "../clock.js";
import { range } from "../lists.js";
import type { Random } from "../random.js";
import { hasNewWording } from "../simulation/messages.js";
import type { Outcome } from "../simulation/outcome.js";
import { isRace } from "../world/calendar.js";
import { instant, keysOf, type Row } from "./row.js";

export function raceControlRows({ session, cars, messages }: Outcome): Row[] {
  const leaderLapAt = (time: number): number =>
    Math.max(1, ...cars.map((car) => car.laps.findLast((lap) => lap.start < time)?.number ?? 1));
  return messages
    .toSorted((a, b) => a.time - b.time)
    .map(({ time, category, text, flag, sector, driverNumber, phase }) => ({
      ...keysOf(session),
      date: instant(Math.floor(time / SECOND) * SECOND),
      driver_number: driverNumber ?? null,
      lap_number: isRace(session) ? leaderLapAt(time) : null,
      category,
      flag: flag ?? null,
      scope: flag ? (sector ? "Sector" : driverNumber ? "Driver" : "Track") : null,
      sector: sector ?? null,
      qualifying_phase: phase !== undefined && hasNewWording(session) ? phase + 1 : null,
      message: text,
    }));
}

/** One reading a minute. */
export function weatherRows({ session, start, end, rainUntil }: Outcome, random: Random): Row[] {
  const { circuit } = session.meeting;
  const first = start - 15 * MINUTE + random.int(1, 50 * SECOND);
  const air = circuit.airTemperature + random.noise(1.5) - (rainUntil ? 6 : 0);
  const sunshine = circuit.isNightRace ? 2 : random.between(8, 16);
  const [humidity, wind, direction] = [random.between(35, 65), random.between(0.8, 3.5), random.int(0, 359)];
  const tenths = (value: number): number => Math.round(value * 10) / 10;
  return range(Math.ceil((end - first) / MINUTE) + 3).map((minute) => {
    const time = first + minute * MINUTE;
    const dryness = rainUntil ? Math.min(1, Math.max(0, (time - rainUntil) / (90 * MINUTE))) : 1;
    return {
      date: instant(time),
      ...keysOf(session),
      air_temperature: tenths(air - minute * 0.008 + random.noise(0.08)),
      track_temperature: tenths(air + 1 + sunshine * dryness - minute * 0.025 + random.noise(0.2)),
      humidity: Math.round(92 + (humidity - 92) * dryness + random.noise(0.7)),
      pressure: tenths(1013 - circuit.altitudeM * 0.115 + random.noise(0.1)),
      rainfall: rainUntil && time < rainUntil ? 1 : 0,
      wind_direction: (direction + random.int(0, 60)) % 360,
      wind_speed: tenths(wind * random.between(0.6, 1.4)),
    };
  });
}
