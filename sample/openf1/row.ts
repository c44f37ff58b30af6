import { MINUTE, padded, SECOND } from "../clock.js";
import type { Session } from "../world/calendar.js";

export type Row = Record<string, unknown>;

export function keysOf(session: Session): { meeting_key: number; session_key: number } {
  return { meeting_key: session.meeting.key, session_key: session.key };
}

/** Telemetry asks for millions of instants in order, so the calendar is worked out once a minute. */
let lastMinute = { start: Number.NaN, text: "" };

/** OpenF1 writes six decimals, or none on a whole second. */
export function instant(time: number): string {
  const start = Math.floor(time / MINUTE) * MINUTE;
  if (start !== lastMinute.start) lastMinute = { start, text: new Date(start).toISOString().slice(0, 17) };
  const ms = (time - start) % SECOND;
  return `${lastMinute.text}${padded((time - start - ms) / SECOND, 2)}${ms === 0 ? "" : `.${padded(ms, 3)}000`}+00:00`;
}

export function seconds(ms: number | null | undefined): number | null {
  return ms === null || ms === undefined ? null : Math.round(ms) / 1000;
}

export function lapsText(laps: number): string {
  return laps === 1 ? "+1 LAP" : `+${laps} LAPS`;
}
