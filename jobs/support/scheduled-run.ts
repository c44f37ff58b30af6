import type { Command } from "commander";
import { explainFault } from "../../pipelines/explain-fault.js";
import { pollSources } from "../../pipelines/poll.js";
import type { RunResult } from "../../pipelines/with-run.js";
import { EXIT, LakeError, TryLaterError } from "../../schemas/errors.js";
import type { Settings } from "../../schemas/settings.js";
import { createLogger } from "./logger.js";
import { reportToWebhook } from "./webhook.js";
import { writing } from "./writing.js";

export interface ScheduledRunOptions {
  readonly acceptShrunk?: boolean;
}

/** The flags that `run` and `schedule` share. */
export function addRunOptions(command: Command): Command {
  return command.option("--accept-shrunk", "let a reply that lost many rows replace the current version");
}

/** One unattended run, with a word to the webhook if it fails. */
export async function scheduledRun(
  settings: Settings,
  options: ScheduledRunOptions,
  signal?: AbortSignal,
): Promise<RunResult> {
  const log = createLogger(settings.logLevel);
  try {
    const result = await writing(
      settings,
      { command: "run", unattended: true, log, signal, acceptShrunk: options.acceptShrunk },
      pollSources,
    );
    if (!signal?.aborted) await reportToWebhook(settings, log, result);
    return result;
  } catch (thrown) {
    const error = explainFault(thrown);
    // Finding the lock taken is no failure: the run that holds it reports for itself.
    if (!(error instanceof TryLaterError)) {
      await reportToWebhook(settings, log, {
        exitCode: error instanceof LakeError ? error.exitCode : EXIT.failed,
        errors: [error.message],
      });
    }
    throw error;
  }
}
