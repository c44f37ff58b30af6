import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Logger } from "pino";
import { messageOf } from "../../common/errors.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { exists } from "../../lake/store/durable-file.js";
import { TELEMETRY_ENDPOINTS } from "../../schemas/openf1/bronze-tables.js";
import { readLedger, selectCurrent } from "../landing/ledger.js";
import { fetchCalendar, yearsOf } from "./calendar-reader.js";
import { OpenF1Client } from "./client.js";
import { findCutShort } from "./cut-short.js";
import { SESSION_ENDPOINTS } from "./endpoints.js";
import { Inbox } from "./inbox.js";
import { MEMORY_FILE, Memory } from "./memory.js";
import { PACER_FILE, Pacer, timeFor } from "./pacer.js";
import type { OpenF1Settings } from "./settings.js";
import { type BackfillOptions, fetchableSessions } from "./sync.js";
import { type BackfillPolicy, byMeeting, type Situation, wantedForBackfill } from "./wanted.js";

const USUAL_FIELD = 20;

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
  const folder = await mkdtemp(join(tmpdir(), "f1lake-"));
  try {
    const pacer = await Pacer.open(
      settings.openf1Rate,
      (await exists(layout.state(""))) ? layout.state(PACER_FILE) : undefined,
    );
    const inbox = new Inbox(folder, folder, new OpenF1Client(settings, pacer, log), false);
    const ledger = await readLedger(snapshot);
    const memory = await Memory.open(layout.state(MEMORY_FILE), () => ledger);
    const { sessions: calendar, replies } = await fetchCalendar(inbox, await yearsOf(inbox, options, []), (error) =>
      log.warn(messageOf(error)),
    );
    const situation: Situation = {
      calendar,
      now: Date.now(),
      holding: (endpoint, key) => memory.holding(endpoint, key),
      isCutShort:
        ledger.length > 0 ? await findCutShort(snapshot.db, selectCurrent(snapshot, ledger), memory) : () => false,
    };
    const sessions = fetchableSessions(situation, options, (note) => log.info(note));
    const policy = { force: options.force ?? false, acceptShrunk: options.acceptShrunk ?? false };
    const wants = wantedForBackfill(situation, sessions, SESSION_ENDPOINTS, policy);
    const telemetry = options.telemetry ? wantedForBackfill(situation, sessions, TELEMETRY_ENDPOINTS, policy) : [];
    const requests = replies.length + byMeeting(wants).flat().length + telemetry.length * USUAL_FIELD;
    return {
      sessions: sessions.length,
      sessionsToFetch: sessions.filter((session) => [...wants, ...telemetry].some((want) => want.session === session))
        .length,
      requests,
      milliseconds: timeFor(requests, settings.openf1Rate),
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
