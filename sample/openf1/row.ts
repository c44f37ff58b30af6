import type { Session } from "../world/calendar.js";

export type Row = Record<string, unknown>;

export function keysOf(session: Session): { meeting_key: number; session_key: number } {
  return { meeting_key: session.meeting.key, session_key: session.key };
}

/** OpenF1 writes six decimals, or none on a whole second. */
export function instant(time: number): string {
  const text = new Date(time).toISOString();
  return text.endsWith(".000Z") ? `${text.slice(0, 19)}+00:00` : `${text.slice(0, 23)}000+00:00`;
}

export function seconds(ms: number | null | undefined): number | null {
  return ms === null || ms === undefined ? null : Math.round(ms) / 1000;
}

export function lapsText(laps: number): string {
  return laps === 1 ? "+1 LAP" : `+${laps} LAPS`;
}
