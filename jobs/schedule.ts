import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { Cron } from "croner";
import { EXIT, messageOf, UsageError } from "../common/errors.js";
import { explainFault } from "../pipelines/run/explain-fault.js";
import { examples } from "./flags/command.js";
import { createLogger } from "./output/logger.js";
import { addRunOptions, runSettingsOf, type ScheduledRunOptions, scheduledRun } from "./steps/scheduled-run.js";

interface Options extends ScheduledRunOptions {
  readonly cron: string;
  readonly timezone: string;
}

const CLOCK_READ_EVERY_MS = 30_000;

export function register(program: Command): void {
  addRunOptions(program.command("schedule"))
    .summary("keep running `run` on a schedule")
    .description(
      "Do `run` now and then on a schedule, until stopped. Runs never overlap. SIGTERM or Ctrl-C ends it at the next safe point.",
    )
    .option("--cron <expression>", "when to run", "*/15 * * * *")
    .option("--timezone <zone>", "the IANA time zone of the expression", "UTC")
    .addHelpText("after", examples("f1lake schedule", 'f1lake schedule --cron "0 7,22 * * *" --timezone Europe/Rome'))
    .action(async (options: Options, command: Command) => {
      const settings = runSettingsOf(command, options);
      const log = createLogger(settings.logLevel);
      const timetable = parseTimetable(options);
      const stop = new AbortController();
      for (const signal of ["SIGTERM", "SIGINT"]) process.once(signal, () => stop.abort());

      while (!stop.signal.aborted) {
        await scheduledRun(settings, options, stop.signal).catch((error: unknown) =>
          log.error(explainFault(error).message),
        );
        if (!stop.signal.aborted) log.info(`Next run at ${timetable.nextRun()?.toISOString()}`);
        await untilNextTurn(timetable, stop.signal);
      }
      log.info("Stopped");
      process.exitCode = EXIT.done;
    });
}

/** Croner's own timer counts from the last run's time, and so would wait out a clock that was ahead. */
async function untilNextTurn(timetable: Cron, signal: AbortSignal): Promise<void> {
  for (let turn = Infinity; Date.now() < turn && !signal.aborted; ) {
    turn = Math.min(turn, timetable.nextRun()?.getTime() ?? Infinity);
    await sleep(Math.min(Math.max(turn - Date.now(), 0), CLOCK_READ_EVERY_MS), undefined, { signal }).catch(() => {});
  }
}

function parseTimetable({ cron, timezone }: Options): Cron {
  try {
    new Intl.DateTimeFormat("en", { timeZone: timezone });
  } catch {
    throw new UsageError(`"${timezone}" is not a time zone. Use a name such as UTC or Europe/Rome.`);
  }
  try {
    const timetable = new Cron(cron, { timezone });
    if (!timetable.nextRun()) throw new Error("it never comes round");
    return timetable;
  } catch (error) {
    throw new UsageError(
      `"${cron}" is not a usable cron expression (${messageOf(error)}). Every 15 minutes is "*/15 * * * *".`,
    );
  }
}
