import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Logger } from "pino";
import { messageOf } from "../../common/errors.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { exists } from "../../lake/store/durable-file.js";
import { readLedger, selectCurrent } from "../landing/ledger.js";
import { type Session, withStored } from "./calendar.js";
import { fetchCalendar, storedCalendar, yearsOf } from "./calendar-reader.js";
import { OpenF1Client } from "./client.js";
import { findCutShort } from "./cut-short.js";
import { USUAL_FIELD } from "./endpoints.js";
import { Inbox } from "./inbox.js";
import { MEMORY_FILE, Memory } from "./memory.js";
import { PACER_FILE, Pacer, timeFor } from "./pacer.js";
import { planBySeason } from "./plan.js";
import { fetchableSessions } from "./selection.js";
import type { OpenF1Settings } from "./settings.js";
import type { BackfillOptions } from "./sync.js";
import { type Car, readCars, telemetryQueries } from "./telemetry.js";
import { type BackfillPolicy, isLacking, type Situation, wantedForBackfill, wantedForRepair } from "./wanted.js";

export interface Estimate {
  readonly sessions: number;
  readonly sessionsToFetch: number;
  readonly requests: number;
  readonly milliseconds: number;
}

/** What a backfill would ask for. It fetches the calendar, takes no lock and stores nothing. */
export async function estimateBackfill(
  snapshot: Snapshot,
  settings: OpenF1Settings,
  log: Logger,
  options: BackfillOptions & Partial<BackfillPolicy>,
): Promise<Estimate> {
  const { layout } = snapshot;
  await layout.store.fetch([MEMORY_FILE, PACER_FILE].map((name) => ({ path: layout.state(name) })));
  const folder = await mkdtemp(join(tmpdir(), "f1lake-"));
  try {
    const pacer = await Pacer.open(
      settings.openf1Rate,
      (await exists(layout.state(""))) ? layout.state(PACER_FILE) : undefined,
    );
    const inbox = new Inbox(folder, folder, new OpenF1Client(settings, pacer, log), false);
    const ledger = await readLedger(snapshot);
    const memory = await Memory.open(layout.state(MEMORY_FILE), () => ledger);
    const lake = { db: snapshot.db, select: selectCurrent(snapshot, ledger) };
    const stored = ledger.length > 0 ? await storedCalendar(lake.db, lake.select) : [];
    const fetched = await fetchCalendar(inbox, await yearsOf(inbox, options, stored), (error) =>
      log.warn(messageOf(error)),
    );
    const situation: Situation = {
      calendar: withStored(fetched, stored),
      now: Date.now(),
      holding: (endpoint, key) => memory.holding(endpoint, key),
      isCutShort: ledger.length > 0 ? await findCutShort(lake.db, lake.select, memory) : () => false,
    };
    const sessions = fetchableSessions(situation, options, (note) => log.info(note));
    const policy = { force: options.force ?? false, acceptShrunk: options.acceptShrunk ?? false };
    const wants = [...wantedForBackfill(situation, sessions, policy), ...wantedForRepair(situation, memory.suspect)];
    const queries = planBySeason(wants).flat();
    if (options.telemetry) {
      const known = ledger.length > 0 ? await readCars(lake, sessions) : [];
      for (const session of sessions) {
        const isKnown = known.some((car) => car.session_key === session.session_key);
        const cars = isKnown ? known : supposedField(session, options.drivers);
        queries.push(
          ...telemetryQueries(situation, session, cars, options.drivers, (held) =>
            isLacking(situation, held, session, policy),
          ).flat(),
        );
      }
    }
    const requests = fetched.replies.length + queries.length;
    return {
      sessions: sessions.length,
      sessionsToFetch: sessions.filter((session) => queries.some((query) => query.sessions.includes(session))).length,
      requests,
      milliseconds: timeFor(requests, settings.openf1Rate),
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Stands for the cars of a session that is not fetched yet. */
function supposedField({ session_key }: Session, drivers?: readonly string[]): Car[] {
  const codes = drivers ?? Array<null>(USUAL_FIELD).fill(null);
  return codes.map((code) => ({ session_key, driver_number: -1, code }));
}
