import { z } from "zod";
import { readHint, replaceFile } from "../../lake/store/durable-file.js";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { LedgerEntry } from "../landing/ledger.js";

export const MEMORY_FILE = "openf1.json";

const positionSchema = z.object({
  /** `run` keeps every session that starts at or after this time. */
  since: z.string(),
  /** When `run` last ended with nothing left to fetch. */
  caughtUpAt: z.string().optional(),
});
const stateSchema = z.object({ position: positionSchema.optional(), askedAt: z.record(z.string(), z.number()) });

export type Position = z.infer<typeof positionSchema>;

/** What the lake has of one endpoint for one session. */
export interface Holding {
  readonly current?: LedgerEntry;
  readonly hasHeldVersion: boolean;
  readonly askedAt: number;
}

/**
 * What was asked of OpenF1 and when. A look that finds nothing new writes no release, so its time is kept beside the
 * ledger; losing that file costs a few repeated requests and no data.
 */
export class Memory {
  position: Position | undefined;
  private readonly askedAt: Record<string, number>;
  private index = new Map<string, LedgerEntry[]>();
  private indexed: readonly LedgerEntry[] = [];

  private constructor(
    private readonly path: string,
    private readonly ledger: () => readonly LedgerEntry[],
    state: z.infer<typeof stateSchema>,
  ) {
    this.position = state.position;
    this.askedAt = state.askedAt;
  }

  static async open(path: string, ledger: () => readonly LedgerEntry[]): Promise<Memory> {
    return new Memory(path, ledger, (await readHint(path, stateSchema)) ?? { askedAt: {} });
  }

  /** `undefined` when it was never asked for. */
  holding(endpoint: EndpointName, slice: number): Holding | undefined {
    const versions = this.versions().get(`${RAW_TABLES[endpoint].name}/${slice}`);
    if (!versions) return undefined;
    return {
      current: versions.find(({ status }) => status === "current"),
      hasHeldVersion: versions.some(({ status }) => status === "held"),
      askedAt: Math.max(
        this.askedAt[`${endpoint}/${slice}`] ?? 0,
        ...versions.map((each) => Date.parse(each.ingested_at)),
      ),
    };
  }

  noteAsked(endpoint: EndpointName, slice: number, time: number): void {
    if (time > (this.holding(endpoint, slice)?.askedAt ?? 0)) this.askedAt[`${endpoint}/${slice}`] = time;
  }

  async save(): Promise<void> {
    await replaceFile(this.path, JSON.stringify({ position: this.position, askedAt: this.askedAt }));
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
