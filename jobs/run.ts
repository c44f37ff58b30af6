import type { Command } from "commander";
import { examples } from "./flags/command.js";
import { addRunOptions, runSettingsOf, type ScheduledRunOptions, scheduledRun } from "./steps/scheduled-run.js";
import { printOutcome } from "./steps/writing.js";

export function register(program: Command): void {
  addRunOptions(program.command("run"))
    .summary("the scheduled job: fetch whatever is new")
    .description(
      "Fetch whatever finished or was revised since the last run, and publish it. On an empty lake that is the " +
        "history since 1950, F1DB, the results since the history's end and the latest weekend. It is safe every 15 minutes.",
    )
    .addHelpText(
      "after",
      examples(
        "f1lake run",
        "F1LAKE_DIR=/srv/f1 f1lake run",
        "f1lake run --telemetry --sessions qualifying --drivers VER,NOR",
      ),
    )
    .action(async (options: ScheduledRunOptions, command: Command) => {
      printOutcome(await scheduledRun(runSettingsOf(command, options), options));
    });
}
