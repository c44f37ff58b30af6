import type { Logger } from "pino";
import type { Settings } from "../../common/settings.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { Pipeline } from "../define/pipeline.js";
import type { SparkEngine } from "../spark/engine.js";
import type { CheckResult } from "./checks.js";
import type { QueryContext } from "./inputs.js";

/** What the steps of one release share. */
export interface BuildContext extends QueryContext {
  readonly draft: Draft;
  readonly pipeline: Pipeline;
  readonly settings: Pick<Settings, "memory" | "tableTimeoutMs">;
  readonly log: Logger;
  /** Collects every result, also of a build that fails. */
  readonly checks: CheckResult[];
  readonly spark?: SparkEngine;
  /** One table at a time, so that one which runs out of memory has only itself to blame. */
  readonly isSerial?: boolean;
}
