import { TryLaterError } from "../../common/errors.js";
import { counted, duration } from "../../common/wording.js";
import { TELEMETRY_ENDPOINTS } from "../../schemas/openf1/bronze-tables.js";
import { Progress } from "../progress.js";
import type { Intake } from "../source.js";
import type { Batch } from "./batch.js";
import { TooMuch } from "./client.js";
import { ALWAYS_FILLED, CALENDAR_ENDPOINTS, ESSENTIAL } from "./endpoints.js";
import { isAboutOneRequest } from "./faults.js";
import { type Answered, Harvest } from "./harvest.js";
import type { Inbox, Reply } from "./inbox.js";
import { keysIn, ListEvidence } from "./lists.js";
import { type Memory, sliceName } from "./memory.js";
import { OutageWatch } from "./outage.js";
import { timeFor } from "./pacer.js";
import { keysOf, narrowed, type Query, singly, split, targetOf } from "./query.js";
import { withOpenF1 } from "./settings.js";

/** A release is published at each new season and at these limits, which bounds memory and the inbox. */
const BATCH_BYTES = 400_000_000;
const BATCH_MS = 5 * 60_000;

/** Works through stretches of queries, such as a season's, and publishes every slice that arrives whole. */
export class Fetcher {
  private readonly watch = new OutageWatch();
  private readonly lists = new ListEvidence();
  private readonly stillNeeded = new Set<Reply>();

  constructor(
    private readonly intake: Intake,
    private readonly inbox: Inbox,
    private readonly memory: Memory,
    private readonly batch: Batch,
  ) {}

  /** Returns whether everything was fetched. What was is published even when an outage ends the work. */
  async fetchAll(stretches: readonly (readonly Query[])[]): Promise<boolean> {
    const progress = this.announce(stretches.flat());
    let isComplete = true;
    let batchStart = Date.now();
    this.batch.startStaging(CALENDAR_ENDPOINTS);
    for (const [at, queries] of stretches.entries()) {
      isComplete = (await this.fetchStretch(queries, progress)) && isComplete;
      // A session's telemetry is a file of its own.
      this.batch.startStaging(TELEMETRY_ENDPOINTS);
      const next = stretches[at + 1]?.[0]?.sessions[0];
      const isFull = this.batch.bytes > BATCH_BYTES || Date.now() - batchStart > BATCH_MS;
      if (next && (isFull || next.year !== queries[0]?.sessions[0].year)) {
        await this.batch.deliver(this.stillNeeded);
        batchStart = Date.now();
      }
    }
    await this.batch.deliver(this.stillNeeded);
    return isComplete && !this.batch.hasRefused;
  }

  private announce(queries: readonly Query[]): Progress {
    const { log, settings } = this.intake;
    const total = queries.length;
    const leastTime = (requests: number): number => timeFor(requests, withOpenF1(settings).openf1Rate);
    if (total > 0) {
      const sessions = new Set(queries.flatMap((query) => query.sessions)).size;
      const wait = leastTime(total) >= 2000 ? `, at least ${duration(leastTime(total))} under the rate limit` : "";
      log.info(
        { step: "fetch", requests: total, sessions },
        `OpenF1: ${counted(total, "request")} for ${counted(sessions, "session")}${wait}`,
      );
    }
    return new Progress(log, total, leastTime);
  }

  private async fetchStretch(queries: readonly Query[], progress: Progress): Promise<boolean> {
    const harvest = new Harvest();
    const left = [...queries];
    try {
      for (const query of queries) {
        await this.collect([query], harvest);
        left.shift();
        if (left.every(({ endpoint }) => endpoint !== query.endpoint)) {
          this.batch.stageAhead(query.endpoint, harvest.expected(query.endpoint));
        }
        const [{ year, meeting_name }, another] = query.sessions;
        progress.advance(`${year} ${another ? "" : `${meeting_name} `}${query.endpoint}`);
      }
      await this.settleLeftOut(harvest);
    } catch (error) {
      for (const query of left) harvest.fail(query);
      this.gather(harvest);
      await this.batch.settle();
      if (this.batch.hasSessions && !this.intake.signal.aborted) await this.batch.deliver(this.stillNeeded);
      throw error;
    }
    this.gather(harvest);
    return harvest.isComplete;
  }

  private async settleLeftOut(harvest: Harvest): Promise<void> {
    const doubtful = (): Answered[] =>
      harvest.leftOut.filter(({ query, reply }) => !this.lists.vouchesFor(query.endpoint, reply));
    const empty = doubtful().filter(({ reply }) => reply.answer === "no rows");
    const [first, second] = new Set(empty.flatMap(({ query }) => query.sessions));
    if (first && second && !this.lists.areIgnored) await this.testLists([first, second]);
    for (const answered of doubtful()) {
      if (answered.reply.answer === "no rows") await this.inbox.remove(answered.reply);
      await this.collect(singly(answered.query), harvest);
      harvest.leftOut.splice(harvest.leftOut.indexOf(answered), 1);
    }
  }

  /** Where every list came back empty, one that cannot be empty saves asking for each session alone. */
  private async testLists(sessions: Query["sessions"]): Promise<void> {
    const query: Query = { endpoint: "drivers", sessions };
    try {
      const reply = await this.inbox.fetch(targetOf(query), Infinity, { briefly: true });
      this.lists.note(query.endpoint, keysOf(query), (await keysIn(reply)) ?? new Set());
      await this.inbox.remove(reply);
    } catch (error) {
      if (!isAboutOneRequest(error)) throw error;
    }
  }

  private gather(harvest: Harvest): void {
    for (const answered of harvest.leftOut) {
      if (this.lists.vouchesFor(answered.query.endpoint, answered.reply)) harvest.add(answered);
      else harvest.fail(answered.query);
    }
    const { whole, stillNeeded } = harvest.sort();
    for (const slice of whole) this.batch.add(slice);
    for (const reply of stillNeeded) this.stillNeeded.add(reply);
  }

  /** `wereLeftOut`: a list's reply had nothing for these sessions. */
  private async collect(queries: readonly Query[], harvest: Harvest, wereLeftOut = false): Promise<void> {
    for (const whole of queries) {
      const { endpoint } = whole;
      const [query] = narrowed(whole, (session) => !harvest.isLost(endpoint, session));
      if (!query) continue;
      const isList = keysOf(query).length > 1;
      if (!ESSENTIAL.includes(endpoint) && this.watch.isBroken(endpoint)) harvest.fail(query);
      else if (isList && this.lists.areIgnored) await this.collect(singly(query), harvest);
      else {
        const reply = await this.ask(query, harvest);
        if (!reply) continue;
        this.lists.areIgnored ||= wereLeftOut && reply.answer === "rows";
        if (isList) await this.shareOut({ query, reply }, harvest);
        else harvest.add({ query, reply });
      }
    }
  }

  /** No reply comes back when the query has failed, or has been collected in parts. */
  private async ask(query: Query, harvest: Harvest): Promise<Reply | undefined> {
    const { endpoint, sessions, driver, isKeptApart } = query;
    const askedAt = sessions.map(
      ({ session_key }) =>
        this.memory.holding(endpoint, sliceName(session_key, isKeptApart ? driver : undefined))?.askedAt ?? 0,
    );
    const parts = split(query);
    try {
      const asking = { briefly: this.watch.isFailing, isLarge: parts.length > 0 };
      const reply = await this.inbox.fetch(targetOf(query), Math.max(...askedAt), asking);
      this.watch.succeeded(query);
      return reply;
    } catch (error) {
      if (isAboutOneRequest(error)) {
        this.watch.failed(query);
        if (this.watch.isOutage) throw new TryLaterError(`OpenF1 seems to be down. ${error.message}`);
        // One bad session can break the reply for its whole list, so a list is halved.
        if (keysOf(query).length === 1) {
          harvest.fail(query);
          this.intake.fail(error);
          return undefined;
        }
      } else if (!(error instanceof TooMuch)) throw error;
    }
    await this.collect(parts, harvest);
    return undefined;
  }

  /** Takes from a list's reply what it shows, and no session's absence on trust. */
  private async shareOut({ query, reply }: Answered, harvest: Harvest): Promise<void> {
    const { endpoint, sessions } = query;
    const listed = keysOf(query);
    const shown = await keysIn(reply);
    if (!shown || [...shown].some((key) => !listed.includes(key as number))) {
      await this.inbox.remove(reply);
      return this.collect(shown ? singly(query) : split(query), harvest);
    }
    this.lists.note(endpoint, listed, shown);
    for (const present of narrowed(query, ({ session_key }) => shown.has(session_key)))
      harvest.add({ query: present, reply });
    const [absent] = narrowed({ endpoint, sessions }, ({ session_key }) => !shown.has(session_key));
    if (!absent) return;
    // Every session has these rows, so their absence may mean that the server read only a part of the list.
    if (shown.size > 0 && ALWAYS_FILLED.includes(endpoint)) await this.collect([absent], harvest, true);
    else harvest.leftOut.push({ query: absent, reply });
  }
}
