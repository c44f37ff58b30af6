import { CONTRACTS } from "../../schemas/openf1/contracts.js";

export const FIRST_SEASON = 2023;

/** OpenF1 counts a session as live, and locks anonymous users out, until this long after its end. */
export const LIVE_AFTER_END_MS = 30 * 60_000;
const USUAL_LENGTH_MS = 2 * 3_600_000;

export interface Session {
  readonly session_key: number;
  readonly meeting_key: number;
  readonly year: number;
  readonly session_name: string;
  readonly date_start: string;
  readonly date_end: string | null;
  readonly is_cancelled: boolean;
  readonly meeting_name: string;
  /** The town, country and circuit, which people also call a race by. */
  readonly places: readonly string[];
}

const sessionRow = CONTRACTS.sessions.pick({
  session_key: true,
  meeting_key: true,
  year: true,
  session_name: true,
  date_start: true,
  date_end: true,
  is_cancelled: true,
  location: true,
  country_name: true,
  circuit_short_name: true,
});
const meetingRow = CONTRACTS.meetings.pick({ meeting_key: true, meeting_name: true });

/** Sessions in order of their start. A row that breaks the contract steers nothing; Silver quarantines it. */
export function toCalendar(sessionRows: readonly unknown[], meetingRows: readonly unknown[]): Session[] {
  const meetings = meetingRows.flatMap((row) => meetingRow.safeParse(row).data ?? []);
  const names = new Map(meetings.map((meeting) => [meeting.meeting_key, meeting.meeting_name]));
  const sessions = new Map<number, Session>();
  for (const row of sessionRows.flatMap((each) => sessionRow.safeParse(each).data ?? [])) {
    const { location, country_name, circuit_short_name, ...session } = row;
    sessions.set(row.session_key, {
      ...session,
      date_start: inUtc(row.date_start),
      date_end: row.date_end && inUtc(row.date_end),
      is_cancelled: row.is_cancelled ?? false,
      meeting_name: names.get(row.meeting_key) ?? location ?? `meeting ${row.meeting_key}`,
      places: [location, country_name, circuit_short_name].flatMap((place) => place ?? []),
    });
  }
  return [...sessions.values()].sort(byStart);
}

/** The seasons that were just fetched, and the others as the lake has them. */
export function withStored(
  fetched: { readonly years: readonly number[]; readonly sessions: readonly Session[] },
  stored: readonly Session[],
): Session[] {
  return [...stored.filter(({ year }) => !fetched.years.includes(year)), ...fetched.sessions].sort(byStart);
}

export function byStart(a: Session, b: Session): number {
  return Date.parse(a.date_start) - Date.parse(b.date_start) || a.session_key - b.session_key;
}

/** A time without an offset is UTC to OpenF1, but local to JavaScript. */
function inUtc(text: string): string {
  return new Date(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`).toISOString();
}

export function endOf(session: Session): number {
  return session.date_end ? Date.parse(session.date_end) : Date.parse(session.date_start) + USUAL_LENGTH_MS;
}

export function isHistorical(session: Session, now: number): boolean {
  return now >= endOf(session) + LIVE_AFTER_END_MS;
}

/** It took place, and OpenF1 offers it. */
export function isOver(session: Session, now: number): boolean {
  return isHistorical(session, now) && !session.is_cancelled;
}

export function labelOf({ year, meeting_name, session_name, session_key }: Session): string {
  return `${year} ${meeting_name}, ${session_name} (session ${session_key})`;
}
