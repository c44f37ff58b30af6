import type { Snapshot } from "../../lake/read/snapshot.js";
import { type LedgerEntry, selectCurrent } from "../landing/ledger.js";
import type { Gap, SourceHealth } from "../source.js";
import { endOf, isOver, labelOf } from "./calendar.js";
import { storedCalendar } from "./calendar-reader.js";
import { findCutShort } from "./cut-short.js";
import { ALWAYS_FILLED, appliesTo, SESSION_ENDPOINTS } from "./endpoints.js";
import { MEMORY_FILE, Memory } from "./memory.js";
import { SETTLED_AFTER_MS } from "./wanted.js";

/** A session is overdue this long after its end, which allows for the lock-out of the next one. */
const GRACE_MS = 6 * 3_600_000;

const REMEDIES = {
  run: "`f1lake run` fetches these",
  backfill: "`f1lake backfill --session KEY` fetches these",
  force: "`f1lake backfill --session KEY --force` asks for these again",
  wait: "Wait: OpenF1 may still add these, and `f1lake run` asks again",
  none: "Nothing to do: OpenF1 still lacked these a month after the session",
};

/** The latest session in the lake, and the finished sessions that lack something. It makes no request. */
export async function openF1Health(snapshot: Snapshot, ledger: readonly LedgerEntry[]): Promise<SourceHealth> {
  const select = selectCurrent(snapshot, ledger);
  await snapshot.layout.store.fetch([{ path: snapshot.layout.state(MEMORY_FILE) }]);
  const memory = await Memory.open(snapshot.layout.state(MEMORY_FILE), () => ledger);
  const isCutShort = await findCutShort(snapshot.db, select, memory);
  const now = Date.now();
  const finished = (await storedCalendar(snapshot.db, select)).filter((session) => isOver(session, now));
  const latest = finished.findLast(({ session_key }) => memory.holding("laps", session_key)?.current?.row_count);

  const gaps = finished.flatMap((session): Gap[] => {
    const holding = (endpoint: (typeof SESSION_ENDPOINTS)[number]): LedgerEntry | undefined =>
      memory.holding(endpoint, session.session_key)?.current;
    const isScheduled = session.date_start >= (memory.position?.since ?? "9999");
    // Of other sessions the lake may hold the results alone, for the standings.
    if (!isScheduled && !holding("laps")) return [];
    const unasked = SESSION_ENDPOINTS.filter(
      (endpoint) => appliesTo(endpoint, session.session_name) && !memory.holding(endpoint, session.session_key),
    );
    const empty = ALWAYS_FILLED.filter((endpoint) => holding(endpoint)?.row_count === 0);
    const gap = (lacks: string, remedy: string, is_overdue = false): Gap[] => [
      { what: labelOf(session), date: session.date_start.slice(0, 10), lacks, remedy, is_overdue },
    ];
    if (memory.holding("laps", session.session_key) && !holding("laps")) return gap("rolled back", REMEDIES.backfill);
    if (unasked.length > 0) {
      const lacks = unasked.includes("laps") ? "not fetched" : `not fetched: ${unasked.join(", ")}`;
      return gap(lacks, isScheduled ? REMEDIES.run : REMEDIES.backfill, now > endOf(session) + GRACE_MS);
    }
    if (isCutShort(session)) return gap("many laps", REMEDIES.force);
    if (empty.length === 0) return [];
    const isSettled = empty.every(
      (endpoint) => (memory.holding(endpoint, session.session_key)?.askedAt ?? 0) >= endOf(session) + SETTLED_AFTER_MS,
    );
    const lacks = empty.length === ALWAYS_FILLED.length ? "data" : empty.join(", ");
    return gap(`OpenF1 has no ${lacks}`, isSettled ? REMEDIES.none : REMEDIES.wait);
  });
  return { newest: latest && labelOf(latest), gaps };
}
