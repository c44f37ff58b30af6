import type { Command } from "commander";
import { findRelease } from "../lake/read/releases.js";
import { rollBack } from "../pipelines/upkeep/rollback.js";
import { examples, print, settingsOf } from "./flags/command.js";
import { requireLake, writing } from "./steps/writing.js";

export function register(program: Command): void {
  program
    .command("rollback")
    .summary("make an earlier release current again")
    .description(
      "Publish a new release with the Silver and Gold of an earlier one. Nothing is deleted, so it can be undone the " +
        "same way. `run` leaves what was rolled back alone until the source changes it; `backfill` or `import` brings it back.",
    )
    .argument("<release>", "a release's number, or a time")
    .addHelpText("after", examples("f1lake rollback 12", "f1lake rollback 2025-07-06T18:00Z"))
    .action(async (given: string, _options: unknown, command: Command) => {
      await writing(await requireLake(settingsOf(command)), { command: "rollback" }, async (run) => {
        const target = await findRelease(run.writer.layout, given);
        await rollBack(run, target);
        print(
          run.published
            ? `Release ${run.published} has the data of release ${target.release}.`
            : `The lake already has the data of release ${target.release}.`,
        );
      });
    });
}
