import * as z from "zod";
import { readJsonIfValid, replaceFile } from "../../lake/store/durable-file.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { LedgerEntry } from "../landing/ledger.js";
import { MERGED_ACROSS_SESSIONS, SESSION_ENDPOINTS } from "./endpoints.js";

export const MEMORY_FILE = "openf1.json";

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
  /** By command, a digest of the last calendar that it landed, and of the loads that were there after it. */
  calendars: z.record(z.string(), z.string()).default({}),
});

type State = z.infer<typeof stateSchema>;

/** What the lake has of one endpoint for one session. */
export interface Holding {
  readonly versions: readonly LedgerEntry[];
  readonly current?: LedgerEntry;
  readonly hasHeldVersion: boolean;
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
  private saved: string;
  private index = new Map<string, LedgerEntry[]>();
  private indexed: readonly LedgerEntry[] = [];

  private constructor(
    private readonly path: string,
    private readonly ledger: () => readonly LedgerEntry[],
    state: State,
  ) {
    this.position = state.position;
    this.askedAt = state.askedAt;
    this.calendars = state.calendars;
    this.suspect = new Set(state.suspect ?? suspectsIn(ledger()));
    this.saved = JSON.stringify(state);
  }

  static async open(path: string, ledger: () => readonly LedgerEntry[]): Promise<Memory> {
    return new Memory(path, ledger, (await readJsonIfValid(path, stateSchema)) ?? { askedAt: {}, calendars: {} });
  }

  /** `undefined` when it was never asked for. */
  holding(endpoint: EndpointName, slice: number | string): Holding | undefined {
    const versions = this.versions().get(`${RAW_TABLES[endpoint].name}/${slice}`);
    if (!versions) return undefined;
    return {
      versions,
      current: versions.find(({ status }) => status === "current"),
      hasHeldVersion: versions.some(({ status }) => status === "held"),
      askedAt: Math.max(
        this.askedAt[`${endpoint}/${slice}`] ?? 0,
        ...versions.map((each) => Date.parse(each.ingested_at)),
      ),
    };
  }

  noteAsked(endpoint: EndpointName, slice: string, time: number): void {
    if (time > (this.holding(endpoint, slice)?.askedAt ?? 0)) this.askedAt[`${endpoint}/${slice}`] = time;
    this.suspect.delete(`${endpoint}/${slice}`);
  }

  /** Writes nothing when nothing has changed. */
  async save(): Promise<void> {
    const { position, askedAt, suspect, calendars } = this;
    const text = JSON.stringify({ position, askedAt, suspect: [...suspect], calendars } satisfies State);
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
  const endpoints = new Map(SESSION_ENDPOINTS.map((endpoint) => [RAW_TABLES[endpoint].name, endpoint]));
  return ledger.flatMap(({ table_name, slice, status, row_count, source_url }) => {
    const endpoint = endpoints.get(table_name);
    if (!endpoint || (status !== "current" && status !== "held")) return [];
    const mayBeMerged = MERGED_ACROSS_SESSIONS.includes(endpoint) && source_url.includes("?meeting_key=");
    return mayBeMerged || row_count === 0 ? [`${endpoint}/${slice}`] : [];
  });
}
