import * as z from "zod";
import { isInFuture } from "../../common/clock.js";
import { readJsonIfValid, replaceFile } from "../../lake/store/durable-file.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { LedgerEntry } from "../landing/ledger.js";
import { MERGED_ACROSS_SESSIONS, SESSION_ENDPOINTS } from "./endpoints.js";

export const MEMORY_FILE = "openf1.json";
const ENDPOINT_OF = new Map(SESSION_ENDPOINTS.map((endpoint) => [RAW_TABLES[endpoint].name, endpoint]));

const positionSchema = z.object({
  /** `run` keeps every session that starts at or after this time. */
  since: z.string(),
  /** The last day on which `run` ended with nothing left to fetch. */
  caughtUpAt: z.string().optional(),
});
const stateSchema = z.object({
  position: positionSchema.optional(),
  askedAt: z.record(z.string(), z.number()),
  /** The slices that are still to be repaired. Absent in a lake that only version 0.1.0 has filled. */
  suspect: z.array(z.string()).optional(),
  /** The loads that were seen to be dated in the future. Absent in a lake that no version after 0.2.0 has filled. */
  misdated: z.array(z.string()).optional(),
  /** By command, a digest of the last calendar that it landed, and of the loads that were there after it. */
  calendars: z.record(z.string(), z.string()).default({}),
});

type State = z.infer<typeof stateSchema>;

/** What the lake has of one endpoint for one session. */
export interface Holding {
  readonly versions: readonly LedgerEntry[];
  readonly current?: LedgerEntry;
  readonly hasHeldVersion: boolean;
  /** Zero when no time of it can be believed. */
  readonly askedAt: number;
}

/** What `bronze.loads` calls a session's rows, or one car's where only some cars are kept. */
export function sliceName(sessionKey: number, car?: number): string {
  return car === undefined ? String(sessionKey) : `${sessionKey}/${car}`;
}

/**
 * What was asked of OpenF1 and when. A look that finds nothing new writes no release, so its time is kept beside the
 * ledger; losing that file costs a few repeated requests and no data.
 */
export class Memory {
  position: State["position"];
  readonly calendars: State["calendars"];
  /** Slices to ask for once more, as `endpoint/session key`. */
  readonly suspect: Set<string>;
  private readonly askedAt: State["askedAt"];
  /** Kept, because a wrong date is no better once it has passed. */
  private readonly misdated: Set<string>;
  private saved: string;
  private index = new Map<string, LedgerEntry[]>();
  private indexed: readonly LedgerEntry[] = [];

  private constructor(
    private readonly path: string,
    private readonly ledger: () => readonly LedgerEntry[],
    state: State,
  ) {
    const { position, askedAt, calendars, suspect, misdated } = state;
    this.position = position && isInFuture(position.caughtUpAt ?? 0) ? { since: position.since } : position;
    this.askedAt = Object.fromEntries(Object.entries(askedAt).filter(([, time]) => !isInFuture(time)));
    this.calendars = calendars;
    const datedAhead = ledger().filter(({ ingested_at }) => isInFuture(ingested_at));
    this.misdated = new Set([...(misdated ?? []), ...datedAhead.map(({ load_id }) => load_id)]);
    this.suspect = new Set([...(suspect ?? suspectsIn(ledger())), ...(misdated ? [] : blankSessionsIn(ledger()))]);
    this.saved = JSON.stringify(state);
  }

  static async open(path: string, ledger: () => readonly LedgerEntry[]): Promise<Memory> {
    return new Memory(path, ledger, (await readJsonIfValid(path, stateSchema)) ?? { askedAt: {}, calendars: {} });
  }

  /** `undefined` when it was never asked for, or only under a wrong clock and so perhaps before there was anything. */
  holding(endpoint: EndpointName, slice: number | string): Holding | undefined {
    const versions = this.versions().get(`${RAW_TABLES[endpoint].name}/${slice}`);
    if (!versions) return undefined;
    const askedAt = Math.max(
      this.askedAt[`${endpoint}/${slice}`] ?? 0,
      ...versions.filter(({ load_id }) => !this.misdated.has(load_id)).map((each) => Date.parse(each.ingested_at)),
    );
    if (askedAt === 0 && versions.every(({ row_count }) => row_count === 0)) return undefined;
    return {
      versions,
      current: versions.find(({ status }) => status === "current"),
      hasHeldVersion: versions.some(({ status }) => status === "held"),
      askedAt,
    };
  }

  noteAsked(endpoint: EndpointName, slice: string, time: number): void {
    if (time > (this.holding(endpoint, slice)?.askedAt ?? 0)) this.askedAt[`${endpoint}/${slice}`] = time;
    this.suspect.delete(`${endpoint}/${slice}`);
  }

  /** Writes nothing when nothing has changed. */
  async save(): Promise<void> {
    const { position, askedAt, suspect, misdated, calendars } = this;
    const state: State = { position, askedAt, suspect: [...suspect], misdated: [...misdated], calendars };
    const text = JSON.stringify(state);
    if (text !== this.saved) await replaceFile(this.path, text);
    this.saved = text;
  }

  private versions(): ReadonlyMap<string, LedgerEntry[]> {
    if (this.indexed === this.ledger()) return this.index;
    this.indexed = this.ledger();
    this.index = new Map();
    for (const entry of this.indexed) {
      const key = `${entry.table_name}/${entry.slice}`;
      this.index.set(key, [...(this.index.get(key) ?? []), entry]);
    }
    return this.index;
  }
}

/** Version 0.1.0 asked by meeting, which loses rows that sessions share, and took a gateway's 404 for "no rows". */
function suspectsIn(ledger: readonly LedgerEntry[]): string[] {
  return ledger.flatMap(({ table_name, slice, status, row_count, source_url }) => {
    const endpoint = ENDPOINT_OF.get(table_name);
    if (!endpoint || (status !== "current" && status !== "held")) return [];
    const mayBeMerged = MERGED_ACROSS_SESSIONS.includes(endpoint) && source_url.includes("?meeting_key=");
    return mayBeMerged || row_count === 0 ? [`${endpoint}/${slice}`] : [];
  });
}

/** Version 0.2.0 believed any clock, so a session that it found wholly empty may have been asked for before its start. */
function blankSessionsIn(ledger: readonly LedgerEntry[]): string[] {
  const loads = ledger.flatMap(({ table_name, slice, row_count }) => {
    const endpoint = ENDPOINT_OF.get(table_name);
    return endpoint ? [{ endpoint, slice, row_count }] : [];
  });
  // A session can list its drivers before it is run.
  const withRows = loads.filter(({ endpoint, row_count }) => row_count > 0 && endpoint !== "drivers");
  const filled = new Set(withRows.map(({ slice }) => slice));
  return loads.filter(({ slice }) => !filled.has(slice)).map(({ endpoint, slice }) => `${endpoint}/${slice}`);
}
