// What a pipeline may offer the commands beyond its tables. Each is loaded only by the command that needs it.
import type { LakeReader } from "../../lake/read/reader.js";
import type { BuiltInModels } from "../../ml/built-in.js";
import type { OwnPages } from "../../report/own-pages.js";
import type { TableName } from "../../schemas/declare/table.js";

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
