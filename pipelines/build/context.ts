import type { Logger } from "pino";
import type { Draft } from "../../lake/commit/draft.js";
import type { Store } from "../../lake/store/store.js";
import type { Table } from "../../schemas/declare/table.js";
import type { CheckResult } from "./audit.js";
import type { Input, Surroundings } from "./inputs.js";

/** Another engine than DuckDB, for the SQL of distributed tables. Checks and storing stay with DuckDB. */
export interface Engine {
  /** Writes the rows of `sql` under `output`, and returns a query that reads them in order. */
  compute(job: EngineJob): Promise<string>;
  close(): Promise<void>;
}

export interface EngineJob extends Pick<Surroundings, "variables"> {
  readonly table: Table;
  readonly inputs: readonly Input[];
  readonly sql: string;
  readonly output: string;
  readonly store: Store;
}

/** What the builds of one release share. */
export interface BuildContext extends Omit<Surroundings, "lake"> {
  readonly draft: Draft;
  readonly log: Logger;
  /** The columns that any table is rebuilt by. */
  readonly units: readonly string[];
  /** Collects every result, also of a build that fails. */
  readonly checks: CheckResult[];
  readonly engine?: Engine;
}
