// What a pipeline may offer the commands beyond its tables. Each is loaded only by the command that needs it.
import type { Logger } from "pino";
import type { Intake } from "../../bronze/source.js";
import type { Settings } from "../../common/settings.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import type { BuiltInModels } from "../../ml/built-in.js";
import type { OwnPages } from "../../report/own-pages.js";
import type { TableName } from "../../schemas/declare/table.js";

/** `Choice` is what the command's flags say. */
export interface Backfill<Choice = object> {
  fetch(intake: Intake, choice: Choice): Promise<void>;
  /** A sentence on what `fetch` would need. It takes no lock and stores nothing. */
  estimate(snapshot: Snapshot, settings: Settings, log: Logger, choice: Choice): Promise<string>;
}

export interface Remarks {
  /** What needs a person. Any makes the lake unhealthy. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

/** A table that a newcomer should try first. */
export interface Signpost {
  readonly topic: string;
  readonly table: TableName;
  readonly purpose: string;
}

export interface Offers {
  /** What `tables` opens with. */
  readonly guide?: readonly Signpost[];
  readonly backfill?: () => Promise<Backfill>;
  readonly builtInModels?: {
    /** No declared model may take one of these. */
    readonly names: readonly string[];
    load(): Promise<BuiltInModels>;
  };
  readonly pages?: () => Promise<OwnPages>;
  /** What `status` should say of the tables' content. */
  readonly health?: (reader: LakeReader) => Promise<Remarks>;
  /** Where to send users for the standing doubts, if not to `silver.failed_checks`. */
  readonly doubtsTable?: TableName;
}
