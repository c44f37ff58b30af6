import { TryLaterError } from "../../common/errors.js";
import { counted, duration } from "../../common/wording.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { Progress } from "../progress.js";
import type { Intake } from "../source.js";
import type { Batch } from "./batch.js";
import { labelOf, type Session } from "./calendar.js";
import { ESSENTIAL } from "./endpoints.js";
import { isAboutOneRequest, ReplyRefused } from "./faults.js";
import type { Inbox, Reply } from "./inbox.js";
import type { Memory } from "./memory.js";
import { OutageWatch } from "./outage.js";
import { timeFor } from "./pacer.js";
import { type Query, split, targetOf } from "./query.js";
import { withOpenF1 } from "./settings.js";

/** A release is published at each new season and at these limits, which bounds memory and the inbox. */
const BATCH_BYTES = 400_000_000;
const BATCH_MS = 5 * 60_000;

/** What one meeting's queries have brought so far. */
interface Harvest {
  readonly replies: { query: Query; reply: Reply }[];
  readonly failed: { endpoint: EndpointName; session: Session }[];
}

/** Works through queries meeting by meeting, and publishes every slice that arrives whole. */
export class Fetcher {
  private readonly watch = new OutageWatch();
  private readonly stillNeeded = new Set<Reply>();

  constructor(
    private readonly intake: Intake,
    private readonly inbox: Inbox,
    private readonly memory: Memory,
    private readonly batch: Batch,
  ) {}

  /** Returns whether everything was fetched. What was is published even when an outage ends the work. */
  async fetchAll(meetings: readonly (readonly Query[])[]): Promise<boolean> {
    const { log, settings } = this.intake;
    const total = meetings.flat().length;
    const leastTime = (requests: number): number => timeFor(requests, withOpenF1(settings).openf1Rate);
    if (total > 0) {
      const sessions = new Set(meetings.flat().flatMap((query) => query.sessions)).size;
      const wait = leastTime(total) >= 2000 ? `, at least ${duration(leastTime(total))} under the rate limit` : "";
      log.info(
        { step: "fetch", requests: total, sessions },
        `OpenF1: ${counted(total, "request")} for ${counted(sessions, "session")}${wait}`,
      );
    }
    const progress = new Progress(log, total, leastTime);
    let isComplete = true;
    let batchStart = Date.now();
    for (const [at, queries] of meetings.entries()) {
      isComplete = (await this.fetchMeeting(queries, progress)) && isComplete;
      const next = meetings[at + 1]?.[0]?.sessions[0];
      if (
        next &&
        (next.year !== queries[0]?.sessions[0].year ||
          this.batch.bytes > BATCH_BYTES ||
          Date.now() - batchStart > BATCH_MS)
      ) {
        await this.batch.deliver(this.stillNeeded);
        batchStart = Date.now();
      }
    }
    await this.batch.deliver(this.stillNeeded);
    return isComplete && !this.batch.hasRefused;
  }

  private async fetchMeeting(queries: readonly Query[], progress: Progress): Promise<boolean> {
    const harvest: Harvest = { replies: [], failed: [] };
    for (const [at, query] of queries.entries()) {
      try {
        await this.collect(query, harvest);
      } catch (error) {
        harvest.failed.push(...queries.slice(at).flatMap(slicesOf));
        this.addWholeSlices(harvest);
        if (this.batch.hasSessions && !this.intake.signal.aborted) await this.batch.deliver(this.stillNeeded);
        throw error;
      }
      progress.advance(`${query.sessions[0].year} ${query.sessions[0].meeting_name}`);
    }
    this.addWholeSlices(harvest);
    return harvest.failed.length === 0;
  }

  private async collect(query: Query, harvest: Harvest): Promise<void> {
    const { endpoint, sessions } = query;
    if (sessions.every((session) => isLost(harvest, endpoint, session))) return;
    if (!ESSENTIAL.includes(endpoint) && this.watch.isBroken(endpoint))
      return void harvest.failed.push(...slicesOf(query));
    const askedAt = sessions.map((session) => this.memory.holding(endpoint, session.session_key)?.askedAt ?? 0);
    try {
      const reply = await this.inbox.fetch(targetOf(query), Math.max(...askedAt), this.watch.isFailing);
      this.watch.succeeded(query);
      harvest.replies.push({ query, reply });
      if (reply.answer !== "too much") return;
      if (split(query).length === 0) {
        await this.inbox.remove(reply);
        throw new ReplyRefused(
          `OpenF1 says that ${reply.url} is too much data, and it cannot be split further. Try again later.`,
        );
      }
    } catch (error) {
      if (!isAboutOneRequest(error)) throw error;
      this.watch.failed(query);
      if (this.watch.isOutage) throw new TryLaterError(`OpenF1 seems to be down. ${error.message}`);
      // One bad session can break the reply for its whole meeting, so its sessions are asked for one by one.
      if (sessions.length === 1) {
        harvest.failed.push(...slicesOf(query));
        return this.intake.fail(error);
      }
    }
    for (const part of split(query)) await this.collect(part, harvest);
  }

  private addWholeSlices(harvest: Harvest): void {
    const endpoints = new Set(harvest.replies.map(({ query }) => query.endpoint));
    for (const session of new Set(harvest.replies.flatMap(({ query }) => query.sessions))) {
      for (const endpoint of endpoints) {
        const replies = harvest.replies
          .filter(({ query }) => query.endpoint === endpoint && query.sessions.includes(session))
          .map(({ reply }) => reply);
        if (isLost(harvest, endpoint, session)) for (const reply of replies) this.stillNeeded.add(reply);
        else if (replies.length > 0)
          this.batch.add(endpoint, {
            key: session.session_key,
            season: session.year,
            group: labelOf(session),
            replies,
          });
      }
    }
  }
}

function slicesOf({ endpoint, sessions }: Query): Harvest["failed"] {
  return sessions.map((session) => ({ endpoint, session }));
}

function isLost({ failed }: Harvest, endpoint: EndpointName, session: Session): boolean {
  return failed.some(
    (each) => each.session === session && (each.endpoint === endpoint || ESSENTIAL.includes(each.endpoint)),
  );
}
