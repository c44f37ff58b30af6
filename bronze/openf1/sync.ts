import { LakeError, TryLaterError } from "../../common/errors.js";
import { isOneOf } from "../../common/sql-text.js";
import { RAW_TABLES, TELEMETRY_ENDPOINTS } from "../../schemas/openf1/bronze-tables.js";
import type { Intake } from "../source.js";
import { Batch } from "./batch.js";
import { byStart, FIRST_SEASON, isHistorical, labelOf, type Session } from "./calendar.js";
import { fetchCalendar, storedCalendar, yearsOf } from "./calendar-reader.js";
import { OpenF1Client } from "./client.js";
import { findCutShort } from "./cut-short.js";
import { SESSION_ENDPOINTS } from "./endpoints.js";
import { Fetcher } from "./fetcher.js";
import { Inbox } from "./inbox.js";
import { MEMORY_FILE, Memory } from "./memory.js";
import { PACER_FILE, Pacer } from "./pacer.js";
import type { Query } from "./query.js";
import { type Selectors, selectSessions } from "./selection.js";
import { withOpenF1 } from "./settings.js";
import { INBOX, REJECTED } from "./state-folders.js";
import {
  byMeeting,
  SETTLED_AFTER_MS,
  type Situation,
  startOfLatestWeekend,
  type Want,
  wantedForBackfill,
  wantedForSchedule,
} from "./wanted.js";

export interface BackfillOptions extends Selectors {
  readonly telemetry?: boolean;
}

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
    const client = new OpenF1Client(
      settings,
      await Pacer.open(settings.openf1Rate, intake.statePath(PACER_FILE)),
      log,
      signal,
    );
    const inbox = new Inbox(intake.statePath(INBOX), intake.statePath(REJECTED), client, force);
    return new OpenF1Sync(intake, inbox, await Memory.open(intake.statePath(MEMORY_FILE), () => intake.loads()));
  }

  /** Whatever finished or may have been revised since the last run; at first, the latest weekend. */
  async poll(): Promise<void> {
    const { memory } = this;
    const now = Date.now();
    const thisYear = new Date(now).getUTCFullYear();
    const pending = memory.position && Date.parse(memory.position.caughtUpAt ?? memory.position.since);
    const firstYear = pending ? new Date(Math.min(pending, now) - SETTLED_AFTER_MS).getUTCFullYear() : thisYear - 1;
    const situation = await this.situation(range(firstYear, thisYear), await this.stored());
    const since = memory.position?.since ?? startOfLatestWeekend(situation.calendar, now);
    if (since === undefined) {
      throw new LakeError(
        `OpenF1 lists no finished session since ${firstYear}. Check F1LAKE_OPENF1_URL, or backfill a season from ${FIRST_SEASON} on.`,
      );
    }
    if (!memory.position) {
      memory.position = { since };
      await memory.save();
    }
    // Newest first, so that old sessions which keep failing never stand between the lake and this weekend.
    const meetings = byMeeting(wantedForSchedule(situation, since, this.intake.acceptShrunk)).reverse();
    if (!(await this.fetcher.fetchAll(meetings))) return;
    memory.position = { since, caughtUpAt: new Date(now).toISOString() };
    await memory.save();
  }

  async backfill(options: BackfillOptions): Promise<void> {
    const stored = await this.stored();
    const situation = await this.situation(await yearsOf(this.inbox, options, stored), stored);
    const sessions = fetchableSessions(situation, options, (note) => this.intake.log.info(note));

    await this.fetcher.fetchAll(byMeeting(wantedForBackfill(situation, sessions, SESSION_ENDPOINTS, this.intake)));
    const [lapless, ...more] = sessions.filter(
      ({ session_key }) => this.memory.holding("laps", session_key)?.current?.row_count === 0,
    );
    if (lapless) {
      const others = more.length > 0 ? ` and ${more.length} more` : "";
      this.intake.log.warn(
        `OpenF1 has no laps for ${labelOf(lapless)}${others}. gold.session_coverage shows what each session has.`,
      );
    }
    if (!options.telemetry) return;
    const arrived = sessions.filter((session) => this.memory.holding("drivers", session.session_key));
    await this.fetcher.fetchAll(
      await this.byDriver(wantedForBackfill(situation, arrived, TELEMETRY_ENDPOINTS, this.intake)),
    );
  }

  private async stored(): Promise<Session[]> {
    const { intake } = this;
    const hasCalendar = intake.loads().some((load) => load.table_name === RAW_TABLES.sessions.name);
    return hasCalendar ? storedCalendar(intake.db, (table) => intake.select(table)) : [];
  }

  /** Fetches the calendar of these years, which goes out with the first release. Other years stay as stored. */
  private async situation(years: readonly number[], stored: readonly Session[]): Promise<Situation> {
    const fetched = await fetchCalendar(this.inbox, years, (error) => this.intake.fail(error));
    for (const [endpoint, reply] of fetched.replies) {
      for (const year of years) {
        const isListed = fetched.isUnreadable || fetched.sessions.some((session) => session.year === year);
        if (isListed || this.memory.holding(endpoint, year)) {
          this.batch.add(endpoint, { key: year, season: year, group: `the ${year} calendar`, replies: [reply] });
        }
      }
    }
    if (fetched.isUnreadable) {
      await this.batch.deliver();
      throw new LakeError("OpenF1's list of sessions cannot be read, so nothing was fetched.");
    }
    return {
      calendar: [...stored.filter(({ year }) => !years.includes(year)), ...fetched.sessions].sort(byStart),
      now: Date.now(),
      holding: (endpoint, key) => this.memory.holding(endpoint, key),
      isCutShort:
        stored.length > 0
          ? await findCutShort(this.intake.db, (table) => this.intake.select(table), this.memory)
          : () => false,
    };
  }

  /** A whole field's telemetry is too much for one reply, and one driver's is not. */
  private async byDriver(wants: readonly Want[]): Promise<Query[][]> {
    if (wants.length === 0) return [];
    const { intake } = this;
    const sessions = [...new Set(wants.map(({ session }) => session))];
    const cars = await intake.db.rows<{ session_key: number; driver_number: number }>(
      `select distinct session_key, driver_number
      from (${await intake.select("bronze.raw_drivers")} union all by name ${await intake.select("bronze.raw_laps")})
      where ${isOneOf(
        "session_key",
        sessions.map((session) => session.session_key),
      )} and driver_number is not null order by all`,
    );
    return sessions.map((session) => {
      const drivers = cars.filter((car) => car.session_key === session.session_key).map((car) => car.driver_number);
      return wants
        .filter((want) => want.session === session)
        .flatMap(({ endpoint }) =>
          (drivers.length > 0 ? drivers : [undefined]).map(
            (driver): Query => ({ endpoint, sessions: [session], driver }),
          ),
        );
    });
  }
}

/** The selected sessions that have data to fetch. A cancelled one counts only when named, since that mark is set by hand. */
export function fetchableSessions(
  { calendar, now }: Situation,
  selectors: Selectors,
  note: (text: string) => void,
): Session[] {
  const selected = selectSessions(calendar, selectors);
  if (selectors.races.length > 0) for (const session of selected) note(`Selected ${labelOf(session)}`);
  const cancelled = selected.filter(
    (session) => session.is_cancelled && !selectors.sessions.includes(session.session_key),
  );
  const upcoming = selected.filter((session) => !cancelled.includes(session) && !isHistorical(session, now));
  if (upcoming[0] && upcoming.length === selected.length) {
    throw new TryLaterError(
      `${labelOf(upcoming[0])} is not over yet. OpenF1 offers a session from 30 minutes after its end.`,
    );
  }
  for (const [skipped, why] of [
    [cancelled, "cancelled"],
    [upcoming, "not over yet"],
  ] as const) {
    if (skipped[0])
      note(`Skipping ${labelOf(skipped[0])}${skipped.length > 1 ? ` and ${skipped.length - 1} more` : ""}: ${why}`);
  }
  return selected.filter((session) => !cancelled.includes(session) && !upcoming.includes(session));
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}
