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
  return new Date(ms)
    .toISOString()
    .slice(11, 23)
    .replace(/^[0:]+(?=\d)/, "");
}
