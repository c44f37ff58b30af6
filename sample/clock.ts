// The simulation counts whole milliseconds since 1970, so that sectors, laps and race times add up exactly.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function dayText(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

export function timeOfDayText(time: number): string {
  return new Date(time).toISOString().slice(11, 19);
}

/** 59.123, 1:26.572 or 1:31:44.742. */
export function durationText(ms: number): string {
  const [hours, minutes] = [Math.floor(ms / HOUR), Math.floor((ms % HOUR) / MINUTE)];
  if (ms < MINUTE) return `${Math.floor(ms / SECOND)}.${padded(ms % SECOND, 3)}`;
  const seconds = `${padded(Math.floor((ms % MINUTE) / SECOND), 2)}.${padded(ms % SECOND, 3)}`;
  return hours > 0 ? `${hours}:${padded(minutes, 2)}:${seconds}` : `${minutes}:${seconds}`;
}

export function padded(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}
