import type { Command } from "commander";
import type { Logger } from "pino";
import { EXIT, LakeError, TryLaterError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { LongLockError } from "../../lake/store/committer.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";
import { pollSources } from "../../pipelines/run/poll.js";
import type { RunOutcome } from "../../pipelines/run/with-run.js";
import { settingsOf } from "../flags/command.js";
import { addTelemetryFlags, type TelemetryFlags, telemetrySettings } from "../formula1/openf1-flags.js";
import { reportToWebhook } from "../notify/failures.js";
import { watchForNews } from "../notify/news.js";
import { createLogger } from "../output/logger.js";
import { writing } from "./writing.js";

export interface ScheduledRunOptions extends TelemetryFlags {
  readonly acceptShrunk?: boolean;
  /** The folder of a report to keep up to date. */
  readonly report?: string;
}

/** The flags that `run` and `schedule` share. */
export function addRunOptions(command: Command): Command {
  return addTelemetryFlags(command)
    .option("--accept-shrunk", "let a reply that lost many rows replace the current version")
    .option("--report <folder>", "write the report there whenever it is behind the lake");
}

export function runSettingsOf(command: Command, options: ScheduledRunOptions): Settings {
  return settingsOf(command, telemetrySettings(options));
}

/** One unattended run, with a word to the webhook if it fails or brings news. */
export async function scheduledRun(
  settings: Settings,
  options: ScheduledRunOptions,
  signal?: AbortSignal,
): Promise<RunOutcome> {
  const log = createLogger(settings.logLevel);
  const wantsNews = settings.webhookUrl && settings.webhookOn.includes("data");
  const announce = wantsNews ? await watchForNews(settings, log) : undefined;
  try {
    const polled = await writing(
      settings,
      { command: "run", unattended: true, log, signal, acceptShrunk: options.acceptShrunk },
      pollSources,
    );
    if (signal?.aborted) return polled;
    const result = options.report ? await refreshReport(settings, options.report, log, polled) : polled;
    await announce?.(result.runId);
    await reportToWebhook(settings, log, result);
    return result;
  } catch (thrown) {
    const error = explainFault(thrown);
    // Finding the lock taken is no failure: the run that holds it reports for itself, unless it hangs.
    if (!(error instanceof TryLaterError) || error instanceof LongLockError) {
      await reportToWebhook(settings, log, {
        exitCode: error instanceof LakeError ? error.exitCode : EXIT.failed,
        errors: [error.message],
      });
    }
    throw error;
  }
}

/** The data is published by now, so a report that cannot be written fails the run without holding anything back. */
async function refreshReport(settings: Settings, folder: string, log: Logger, result: RunOutcome): Promise<RunOutcome> {
  try {
    const { isReportDue, report } = await import("./reporting.js");
    if (await isReportDue(settings, folder)) log.info(`Wrote the report to ${(await report(settings, folder)).url}`);
    return result;
  } catch (thrown) {
    const message = `The report was not written: ${explainFault(thrown).message}`;
    log.error(message);
    process.exitCode = EXIT.failed;
    return { ...result, exitCode: EXIT.failed, isRoutine: false, errors: [...result.errors, message] };
  }
}
