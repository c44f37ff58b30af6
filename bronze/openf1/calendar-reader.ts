import { readFileSync } from "node:fs";
import * as z from "zod";
import type { Database } from "../../lake/duckdb/database.js";
import { parseJson } from "../../lake/store/durable-file.js";
import type { TableName } from "../../schemas/declare/table.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { type Session, toCalendar } from "./calendar.js";
import { isAboutOneRequest, RequestFailed } from "./faults.js";
import type { Inbox, Reply } from "./inbox.js";
import type { Selectors } from "./selection.js";

const rowsSchema = z.array(z.unknown());

export interface FetchedCalendar {
  readonly years: readonly number[];
  readonly sessions: readonly Session[];
  /** Rows were listed, but none of them fits the contract. */
  readonly isUnreadable: boolean;
  /** The replies as they were sent. */
  readonly text: string;
  readonly replies: readonly (readonly [EndpointName, Reply])[];
}

async function fetchRows(
  inbox: Inbox,
  endpoint: EndpointName,
  field: string,
  values: readonly number[],
): Promise<[Reply, unknown[], string]> {
  const reply = await inbox.fetch(`${endpoint}?${values.map((value) => `${field}=${value}`).join("&")}`, Infinity);
  const text = reply.answer === "rows" ? readFileSync(reply.path, "utf8") : "[]";
  const rows = parseJson(text, rowsSchema);
  if (rows) return [reply, rows, text];
  await inbox.remove(reply);
  throw new RequestFailed(`OpenF1's answer to ${reply.url} is not a list. Run the command again later.`);
}

/** Two requests, however many years. The meetings only supply names, so their failure goes to `fail` and stops nothing. */
export async function fetchCalendar(
  inbox: Inbox,
  years: readonly number[],
  fail: (error: unknown) => void,
): Promise<FetchedCalendar> {
  if (years.length === 0) return { years, sessions: [], isUnreadable: false, text: "", replies: [] };
  const [sessionsReply, sessionRows, sessionsText] = await fetchRows(inbox, "sessions", "year", years);
  const [meetingsReply, meetingRows, meetingsText] = await fetchRows(inbox, "meetings", "year", years).catch(
    (error: unknown): [undefined, unknown[], string] => {
      if (!isAboutOneRequest(error)) throw error;
      fail(error);
      return [undefined, [], ""];
    },
  );
  const sessions = toCalendar(sessionRows, meetingRows);
  return {
    years,
    sessions,
    isUnreadable: sessions.length === 0 && sessionRows.length > 0,
    text: sessionsText + meetingsText,
    replies: [["sessions", sessionsReply], ...(meetingsReply ? [["meetings", meetingsReply] as const] : [])],
  };
}

/** The seasons that the selectors touch. Keys that `known` lacks cost one request for each kind. */
export async function yearsOf(inbox: Inbox, selectors: Selectors, known: readonly Session[]): Promise<number[]> {
  const years = new Set(selectors.seasons);
  for (const [field, keys] of [
    ["meeting_key", selectors.meetings],
    ["session_key", selectors.sessions],
  ] as const) {
    for (const session of known) if (keys.includes(session[field])) years.add(session.year);
    const unknown = keys.filter((key) => !known.some((session) => session[field] === key));
    if (unknown.length === 0) continue;
    const [reply, rows] = await fetchRows(inbox, "sessions", field, unknown);
    await inbox.remove(reply);
    for (const row of rows)
      years.add(z.object({ year: z.coerce.number() }).safeParse(row).data?.year ?? new Date().getUTCFullYear());
  }
  return [...years].sort();
}

/** The calendar as the lake has it. */
export async function storedCalendar(db: Database, select: (table: TableName) => Promise<string>): Promise<Session[]> {
  return toCalendar(
    await db.rows(await select("bronze.raw_sessions")),
    await db.rows(await select("bronze.raw_meetings")),
  );
}
