import { createHash } from "node:crypto";
import { isInFuture } from "../../common/clock.js";
import { LakeError } from "../../common/errors.js";
import { counted } from "../../common/wording.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { Intake } from "../source.js";
import { Batch } from "./batch.js";
import { endOf, FIRST_SEASON, labelOf, type Session, withStored } from "./calendar.js";
import { type FetchedCalendar, fetchCalendar, storedCalendar, yearsOf } from "./calendar-reader.js";
import { isOfKind } from "./choices.js";
import { OpenF1Client } from "./client.js";
import { findCutShort } from "./cut-short.js";
import { Fetcher } from "./fetcher.js";
import { readHistoryEnd, wantedForStandings } from "./history-gap.js";
import { Inbox } from "./inbox.js";
import { type Holding, MEMORY_FILE, Memory } from "./memory.js";
import { PACER_FILE, Pacer } from "./pacer.js";
import { planBySeason } from "./plan.js";
import type { Query } from "./query.js";
import { fetchableSessions, type Selectors } from "./selection.js";
import { withOpenF1 } from "./settings.js";
import { INBOX, REJECTED } from "./state-folders.js";
import { readCars, requireDrivers, telemetryQueries } from "./telemetry.js";
import {
  DAY_MS,
  isLacking,
  isTelemetryDue,
  readyForTelemetry,
  SETTLED_AFTER_MS,
  type Situation,
  startOfLatestWeekend,
  type Want,
  wantedForBackfill,
  wantedForRepair,
  wantedForSchedule,
} from "./wanted.js";

export interface BackfillOptions extends Selectors {
  readonly telemetry?: boolean;
  /** Limits telemetry to these cars, by number or code. */
  readonly drivers?: readonly string[];
}

/** They land a version that was rolled back differently, so each remembers its own last calendar. */
type Purpose = "run" | "backfill";

/** Brings OpenF1's data into one run. */
export class OpenF1Sync {
  private readonly batch: Batch;
  private readonly fetcher: Fetcher;

  private constructor(
    private readonly intake: Intake,
    private readonly inbox: Inbox,
    private readonly memory: Memory,
  ) {
    this.batch = new Batch(intake, inbox, memory);
    this.fetcher = new Fetcher(intake, inbox, memory, this.batch);
  }

  static async open(intake: Intake): Promise<OpenF1Sync> {
    const { log, signal, force } = intake;
    const settings = withOpenF1(intake.settings);
    const pacer = await Pacer.open(settings.openf1Rate, intake.statePath(PACER_FILE));
    const client = new OpenF1Client(settings, pacer, log, signal);
    const inbox = new Inbox(intake.statePath(INBOX), intake.statePath(REJECTED), client, force);
    return new OpenF1Sync(intake, inbox, await Memory.open(intake.statePath(MEMORY_FILE), () => intake.loads()));
  }

  /** Whatever finished or may have been revised since the last run, and the results that the history lacks. */
  async poll(): Promise<void> {
    const { memory, intake } = this;
    const now = Date.now();
    // A start that lies ahead was chosen by a wrong clock, so it is chosen again.
    const position = memory.position && !isInFuture(memory.position.since) ? memory.position : undefined;
    const pending = position && Date.parse(position.caughtUpAt ?? position.since);
    const historyEnd = await readHistoryEnd(intake);
    const firstYear = Math.min(
      pending ? yearOf(Math.min(pending, now) - SETTLED_AFTER_MS) : yearOf(now) - 1,
      Math.max(yearOf(historyEnd ?? now), FIRST_SEASON),
    );
    const years = Array.from({ length: yearOf(now) - firstYear + 1 }, (_, at) => firstYear + at);
    const stored = await this.stored(years);
    const fetched = await this.calendar(years, "run");
    const situation = await this.situation(fetched, stored, now - DAY_MS);
    const since = position?.since ?? startOfLatestWeekend(situation.calendar, now);
    if (since === undefined) {
      throw new LakeError(
        `OpenF1 lists no finished session since ${firstYear}. Check F1LAKE_OPENF1_URL and this machine's clock, or backfill a season from ${FIRST_SEASON} on.`,
      );
    }
    memory.position = position ?? { since };
    await memory.save();

    const wants = [
      ...wantedForSchedule(situation, since, intake.acceptShrunk),
      ...wantedForStandings(situation, historyEnd),
      ...this.repairs(situation),
    ];
    // Newest first, so that old sessions which keep failing never stand between the lake and this weekend.
    const weekend = startOfLatestWeekend(situation.calendar, now) ?? since;
    const isRecent = ({ session }: Want): boolean => session.date_start >= weekend;
    const older = await this.plan(wants.filter((want) => !isRecent(want)));
    const isComplete = await this.fetcher.fetchAll([...older, ...(await this.plan(wants.filter(isRecent)))].reverse());
    if (isComplete) memory.position = { since, caughtUpAt: new Date(now).toISOString().slice(0, 10) };
    await this.remember(fetched, "run");

    const { telemetryKinds: kinds, telemetryDrivers } = withOpenF1(intake.settings);
    if (!kinds) return;
    const chosen = readyForTelemetry(situation, since).filter(({ session_name }) => isOfKind(session_name, kinds));
    const cars = await readCars(intake, chosen);
    const isDue = (held: Holding | undefined, session: Session): boolean =>
      isTelemetryDue(held, session, now, intake.acceptShrunk);
    await this.fetcher.fetchAll(
      chosen.reverse().flatMap((session) => telemetryQueries(situation, session, cars, telemetryDrivers, isDue)),
    );
  }

  async backfill(options: BackfillOptions): Promise<void> {
    const { intake, memory } = this;
    const stored = await this.stored(options.meetings.length + options.sessions.length > 0 ? [] : options.seasons);
    const fetched = await this.calendar(await yearsOf(this.inbox, options, stored), "backfill");
    const situation = await this.situation(fetched, stored);
    const sessions = fetchableSessions(situation, options, (note) => intake.log.info(note));

    await this.fetcher.fetchAll(
      await this.plan([...wantedForBackfill(situation, sessions, intake), ...this.repairs(situation)]),
    );
    await this.remember(fetched, "backfill");
    const arrived = sessions.filter(({ session_key }) => memory.holding("laps", session_key));
    const [lapless, ...more] = arrived.filter(
      ({ session_key }) => memory.holding("laps", session_key)?.current?.row_count === 0,
    );
    if (lapless) {
      const others = more.length > 0 ? ` and ${more.length} more` : "";
      intake.log.warn(
        `OpenF1 has no laps for ${labelOf(lapless)}${others}. gold.session_coverage shows what each session has.`,
      );
    }
    if (!options.telemetry || arrived.length === 0) return;
    const cars = await readCars(intake, arrived);
    requireDrivers(cars, options.drivers ?? []);
    const isWanted = (held: Holding | undefined, session: Session): boolean =>
      isLacking(situation, held, session, intake);
    await this.fetcher.fetchAll(
      arrived.flatMap((session) => telemetryQueries(situation, session, cars, options.drivers, isWanted)),
    );
  }

  private async plan(wants: readonly Want[]): Promise<Query[][]> {
    if (wants.length === 0) return [];
    const waiting = (await this.inbox.waitingLists()).map(({ endpoint, listed, fetchedAt }) => ({
      endpoint,
      listed,
      isNewFor: ({ session_key }: Session) => fetchedAt > (this.memory.holding(endpoint, session_key)?.askedAt ?? 0),
    }));
    return planBySeason(wants, waiting);
  }

  private repairs(situation: Situation): Want[] {
    const wants = wantedForRepair(situation, this.memory.suspect);
    const sessions = new Set(wants.map(({ session }) => session)).size;
    if (sessions > 0)
      this.intake.log.info(`Asking once more for parts of ${counted(sessions, "session")}, which may lack rows`);
    return wants;
  }

  /** The calendar that the lake has. It is not read when it holds only seasons that are about to be fetched. */
  private async stored(fetching: readonly number[]): Promise<Session[]> {
    const { intake } = this;
    const hasOthers = intake
      .loads()
      .some((load) => load.table_name === RAW_TABLES.sessions.name && !fetching.includes(Number(load.slice)));
    return hasOthers ? storedCalendar(intake.db, (table) => intake.select(table)) : [];
  }

  /** Fetches the calendar of these years, which goes out with the first release unless it is known to be there. */
  private async calendar(years: readonly number[], purpose: Purpose): Promise<FetchedCalendar> {
    const { intake, inbox, memory } = this;
    const fetched = await fetchCalendar(inbox, years, (error) => intake.fail(error));
    const isLanded = !intake.force && memory.calendars[purpose] === this.digestOf(fetched);
    for (const [endpoint, reply] of fetched.replies) {
      const isListed = (year: number): boolean =>
        fetched.isUnreadable || fetched.sessions.some((session) => session.year === year);
      const slices = isLanded ? [] : years.filter((year) => isListed(year) || memory.holding(endpoint, year));
      for (const key of slices)
        this.batch.add({ endpoint, name: `${key}`, key, season: key, group: `the ${key} calendar`, replies: [reply] });
      if (slices.length === 0) await inbox.remove(reply);
    }
    if (!fetched.isUnreadable) return fetched;
    await this.batch.deliver();
    throw new LakeError("OpenF1's list of sessions cannot be read, so nothing was fetched.");
  }

  private async remember(fetched: FetchedCalendar, purpose: Purpose): Promise<void> {
    const isHeldBack = this.calendarLoads(fetched).some((holding) => holding?.hasHeldVersion);
    if (!isHeldBack && !this.batch.hasRefused) this.memory.calendars[purpose] = this.digestOf(fetched);
    await this.memory.save();
  }

  private calendarLoads({ replies, years }: FetchedCalendar): (Holding | undefined)[] {
    return replies.flatMap(([endpoint]) => years.map((year) => this.memory.holding(endpoint, year)));
  }

  private digestOf(fetched: FetchedCalendar): string {
    const loads = this.calendarLoads(fetched).map((held) => held?.versions.map((each) => each.load_id + each.status));
    return createHash("sha256")
      .update(JSON.stringify([fetched.years, fetched.text, loads]))
      .digest("hex");
  }

  /** Only sessions that ended after `cutShortSince` are worth the query that says whether they are cut short. */
  private async situation(fetched: FetchedCalendar, stored: readonly Session[], cutShortSince = 0): Promise<Situation> {
    const { intake, memory } = this;
    const calendar = withStored(fetched, stored);
    const mayBeCutShort = calendar.some(
      (session) => endOf(session) > cutShortSince && memory.holding("laps", session.session_key),
    );
    return {
      calendar,
      now: Date.now(),
      holding: (endpoint, slice) => memory.holding(endpoint, slice),
      isCutShort: mayBeCutShort ? await findCutShort(intake.db, (table) => intake.select(table), memory) : () => false,
    };
  }
}

function yearOf(time: number): number {
  return new Date(time).getUTCFullYear();
}
