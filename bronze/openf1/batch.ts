import pLimit from "p-limit";
import { LakeError, TryLaterError } from "../../common/errors.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { Parcel } from "../landing/parcel.js";
import type { Intake } from "../source.js";
import { CALENDAR_ENDPOINTS, ESSENTIAL } from "./endpoints.js";
import type { Inbox, Reply } from "./inbox.js";
import type { Memory } from "./memory.js";
import { type Slice, type Staged, stageSlices } from "./stage.js";

const ENDPOINTS_AT_ONCE = 3;
/** Of a reply, roughly. */
const BYTES_PER_ROW = 150;

type Conversion = Promise<readonly [EndpointName, Staged]>;

/** Complete slices on their way from the inbox to one release. */
export class Batch {
  private slices: Slice[] = [];
  private unstaged: Slice[] = [];
  private staging: Conversion[] = [];
  private readonly ahead = new Map<string, Conversion>();
  private readonly fewAtOnce = pLimit(ENDPOINTS_AT_ONCE);
  /** Whether anything that was fetched could not be published. */
  hasRefused = false;

  constructor(
    private readonly intake: Intake,
    private readonly inbox: Inbox,
    private readonly memory: Memory,
  ) {}

  add(slice: Slice): void {
    this.slices.push(slice);
    this.unstaged.push(slice);
  }

  get hasSessions(): boolean {
    return this.slices.some(({ endpoint }) => !CALENDAR_ENDPOINTS.includes(endpoint));
  }

  get bytes(): number {
    return bytesOf(this.slices);
  }

  /** Publishes what can be. Replies in `stillNeeded` stay in the inbox for slices that are not complete. */
  async deliver(stillNeeded: ReadonlySet<Reply> = new Set()): Promise<void> {
    const { slices, intake } = this;
    this.startStaging();
    const { staging } = this;
    await this.settle();
    this.slices = [];
    this.staging = [];
    this.ahead.clear();
    const parcels: Parcel[] = [];
    const refused = new Set<string>();
    const waiting = new Set<string>();
    for (const [endpoint, staged] of await Promise.all(staging)) {
      parcels.push(staged.parcel);
      this.report(endpoint, staged);
      for (const { slice } of staged.refused) {
        refused.add(`${endpoint}/${slice.name}`);
        if (ESSENTIAL.includes(endpoint) || CALENDAR_ENDPOINTS.includes(endpoint)) waiting.add(slice.group);
      }
    }
    const failed = await intake.deliver(
      parcels.map((parcel) => ({ ...parcel, loads: parcel.loads.filter(({ group }) => !waiting.has(group)) })),
    );

    const bad = slices.filter(({ endpoint, name, group }) => refused.has(`${endpoint}/${name}`) || failed.has(group));
    const unpublished = slices.filter((each) => bad.includes(each) || waiting.has(each.group));
    for (const { endpoint, name, replies } of slices.filter((each) => !unpublished.includes(each))) {
      this.memory.noteAsked(endpoint, name, Math.min(...replies.map(({ fetchedAt }) => fetchedAt)));
    }
    if (slices.length > 0) await this.memory.save();
    this.hasRefused ||= unpublished.length > 0;
    const [toReject, toKeep] = [repliesOf(bad), repliesOf(unpublished)];
    for (const reply of repliesOf(slices)) {
      if (toReject.has(reply)) await this.inbox.reject(reply);
      // The next --force must really ask again.
      else if (intake.force || !(toKeep.has(reply) || stillNeeded.has(reply))) await this.inbox.remove(reply);
    }
  }

  /** Converts the slices added so far in the background: a few endpoints at a time, each on its own connection. */
  startStaging(endpoints: readonly EndpointName[] = this.unstaged.map(({ endpoint }) => endpoint)): void {
    for (const endpoint of new Set(endpoints)) {
      const own = this.unstaged.filter((slice) => slice.endpoint === endpoint);
      if (own.length === 0) continue;
      this.unstaged = this.unstaged.filter((slice) => slice.endpoint !== endpoint);
      this.staging.push(this.ahead.get(identityOf(own)) ?? this.convert(endpoint, own));
    }
  }

  /** Converts slices while others are fetched. The result is used only if just these come to be added. */
  stageAhead(endpoint: EndpointName, slices: readonly Slice[]): void {
    if (slices.length > 0) this.ahead.set(identityOf(slices), this.convert(endpoint, slices));
  }

  /** Waits for the background work, which must end before the database closes. */
  async settle(): Promise<void> {
    await Promise.allSettled([...this.staging, ...this.ahead.values()]);
  }

  private convert(endpoint: EndpointName, slices: readonly Slice[]): Conversion {
    const { intake } = this;
    const stage = (): Conversion =>
      intake.db.apart(async (db) => [endpoint, await stageSlices(intake, db, endpoint, slices)]);
    const task = this.fewAtOnce(() => intake.db.threads.for(bytesOf(slices) / BYTES_PER_ROW, stage));
    // `deliver` raises it.
    task.catch(() => {});
    return task;
  }

  /** One error for each kind of problem, however many sessions have it. */
  private report(endpoint: EndpointName, { refused }: Staged): void {
    const seen = new Set<string | undefined>();
    for (const { slice, drift } of refused) {
      if (seen.has(drift?.field)) continue;
      seen.add(drift?.field);
      const others = refused.filter((each) => each.drift?.field === drift?.field).length - 1;
      const where = `OpenF1's ${endpoint} for ${slice.group}${others > 0 ? ` and ${others} more` : ""}`;
      const reply = slice.replies.find(({ answer }) => answer === "rows");
      const kept = `The lake keeps what it had, and the reply is saved as ${reply && this.inbox.rejectedPath(reply)}.`;
      if (drift) this.intake.reportDrift(RAW_TABLES[endpoint].name, drift.field, drift.kind);
      this.intake.fail(
        drift
          ? new LakeError(`${where}: ${drift.problem}. ${kept} If OpenF1 has changed for good, upgrade f1lake.`)
          : new TryLaterError(`${where} is not valid JSON. ${kept} Run the command again later.`),
      );
    }
  }
}

function repliesOf(slices: readonly Slice[]): Set<Reply> {
  return new Set(slices.flatMap(({ replies }) => replies));
}

function bytesOf(slices: readonly Slice[]): number {
  return [...repliesOf(slices)].reduce((sum, reply) => sum + reply.bytes, 0);
}

function identityOf(slices: readonly Slice[]): string {
  return JSON.stringify(
    slices.map(({ endpoint, name, replies }) => [
      endpoint,
      name,
      replies.map(({ path, fetchedAt }) => [path, fetchedAt]),
    ]),
  );
}
