// What a pipeline may offer the commands beyond its tables. Each is loaded only by the command that needs it.
import type { Gap } from "../../bronze/source.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { BuiltInModels } from "../../ml/built-in.js";
import type { ChartStyle } from "../../report/charts/chart-style.js";
import type { OwnPages } from "../../report/own-pages.js";
import type { TableName } from "../../schemas/declare/table.js";

export interface Remarks {
  /** What needs a person. Any makes the lake unhealthy. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

/** How far the tables have got, against what has taken place. */
export interface Freshness {
  /** A sentence that names and dates the newest thing in them. */
  readonly newest?: string;
  /** Why the lake is behind, to follow "Behind: ". Absent when it is not. */
  readonly lag?: string;
  /** Oldest first. */
  readonly gaps: readonly Gap[];
  /** The next event that is not yet due, named to follow "the", and when a run should have it. */
  readonly next?: { readonly what: string; readonly dueAt: string };
}

/** Something that the webhook is told of when it arrives, and when it is revised. */
export interface NewsItem {
  /** The same in every release. */
  readonly id: string;
  readonly text: string;
  /** For programs that read the post. */
  readonly fields: Readonly<Record<string, string>>;
  /** It is revised when one of these changes. Sources differ in detail, so one that comes or goes does not count. */
  readonly facts: Readonly<Record<string, number>>;
}

/** A table that a newcomer should try first. */
export interface Signpost {
  readonly topic: string;
  readonly table: TableName;
  readonly purpose: string;
  /** Look-alikes that fewer people want. Lists put them after this table, and the descriptions name each other. */
  readonly twins?: readonly TableName[];
}

/** What an assistant should know beside the guide. Tables are named with their layer, so that one can be renamed. */
export interface Briefing {
  /** To follow "A data lake of". */
  readonly subject: string;
  /** Points under their headings. */
  readonly sections: Readonly<Record<string, readonly string[]>>;
  /** SQL under the question that it answers. */
  readonly examples: Readonly<Record<string, string>>;
}

export interface Offers {
  /** What `tables` opens with. */
  readonly guide?: readonly Signpost[];
  /** For the instructions of `mcp`. */
  readonly briefing?: () => Promise<Briefing>;
  readonly builtInModels?: {
    /** No declared model may take one of these. */
    readonly names: readonly string[];
    load(): Promise<BuiltInModels>;
  };
  readonly pages?: () => Promise<OwnPages>;
  readonly chartStyle?: () => Promise<ChartStyle>;
  /** What `status` should say of the tables' content. */
  readonly health?: (reader: LakeReader) => Promise<Remarks>;
  /** For the headline of `status`. */
  readonly freshness?: (reader: LakeReader) => Promise<Freshness>;
  /** For `F1LAKE_WEBHOOK_ON=data`, newest first. */
  readonly news?: (reader: LakeReader) => Promise<readonly NewsItem[]>;
  /**
   * Where to send users for the standing doubts, if not to `silver.failed_checks`. `ranked` selects its rows with a
   * `severity`, and a `rank` that is 1 for the doubt that matters most.
   */
  readonly doubts?: { readonly table: TableName; readonly ranked: string };
}
