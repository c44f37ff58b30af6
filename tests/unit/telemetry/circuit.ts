import { cleanedLocation } from "../../../silver/openf1/cleaned_location.js";
import { cleanedTelemetry } from "../../../silver/openf1/cleaned_telemetry.js";
import { enrichedLaps } from "../../../silver/openf1/enriched_laps.js";

export const LENGTH_M = 2000;
const LINES_M = [600, 1400];
const START_MS = Date.parse("2025-06-01T13:03:20Z");

/** A made-up circuit with two corners, where the truth is known. `slow` takes that share off the speed in the second. */
export function lapOf(slow) {
  const speedAt = (m) =>
    (52 + 28 * Math.cos((4 * Math.PI * m) / LENGTH_M)) * (1 - slow * Math.exp(-(((m - 1500) / 80) ** 2)));
  const times = [0];
  for (let m = 0; m < LENGTH_M; m++) times.push(times[m] + 1 / speedAt(m + 0.5));
  const timeAt = (m) => times[Math.min(LENGTH_M, Math.floor(m))] + (m % 1) / speedAt(m);
  return { speedAt, timeAt, seconds: times[LENGTH_M], metreAt: (s) => times.findLastIndex((time) => time <= s) };
}

const toMs = (seconds) => Math.round(seconds * 1000) / 1000;
const instant = (seconds) => new Date(START_MS + Math.round(seconds * 1000)).toISOString();

/** One car's laps in a row, with samples from the lap before to the lap after. Each of `slows` is a timed lap. */
export function drive(session_key, driver_number, slows, session_kind = "qualifying") {
  const ids = { season: 2025, meeting_key: 1, session_key, driver_number };
  const car = { laps: [], samples: [], fixes: [] };
  let [start, clock] = [0, driver_number / 50];
  for (const [lap_number, slow] of [0, ...slows, 0].entries()) {
    const lap = lapOf(slow);
    const [first, second, end] = [...LINES_M.map(lap.timeAt), lap.seconds].map(toMs);
    const isTimed = lap_number >= 1 && lap_number <= slows.length;
    if (isTimed) {
      car.laps.push({
        ...{ ...ids, session_kind, lap_number, driver_code: `D0${driver_number}`, lap_duration_s: end },
        ...{ sector_1_s: first, sector_2_s: toMs(second - first), sector_3_s: toMs(end - second) },
        ...{ started_at: instant(start), ended_at: instant(start + end), is_clean_lap: true, is_legal_lap: true },
        ...{ is_first_lap: false, is_phantom_lap: false, has_sector_mismatch: false },
      });
    }
    for (; clock < start + end; clock += 0.18 + ((car.samples.length * 7) % 5) * 0.045) {
      const [at, date] = [clock - start, instant(clock)];
      const metres = lap.metreAt(at) + (at - lap.timeAt(lap.metreAt(at))) * lap.speedAt(lap.metreAt(at));
      const is_braking = lap.speedAt(metres + 1) < lap.speedAt(metres);
      const speed_kph = Math.round(lap.speedAt(metres) * 3.6);
      const row = {
        ...ids,
        date,
        speed_kph,
        rpm: 9000 + car.samples.length,
        is_braking,
        throttle_pct: is_braking ? 0 : 100,
      };
      car.samples.push({ lap_number, at, row });
      car.fixes.push({ lap_number, at, row: { ...ids, date, x: Math.round(metres * 10), y: 7 } });
    }
    start += end;
  }
  return car;
}

export function inputsOf(cars) {
  return [
    [enrichedLaps, cars.flatMap((car) => car.laps)],
    [cleanedTelemetry, cars.flatMap((car) => car.samples.map(({ row }) => row))],
    [cleanedLocation, cars.flatMap((car) => car.fixes.map(({ row }) => row))],
  ];
}
