import type { Command } from "commander";
import { type RebuildOptions, rebuild } from "../pipelines/upkeep/rebuild.js";
import { examples, print, settingsOf } from "./flags/command.js";
import { printOutcome, requireLake, writing } from "./steps/writing.js";

export function register(program: Command): void {
  program
    .command("rebuild")
    .summary("build Silver and Gold again from Bronze")
    .description(
      "Build Silver and Gold again from Bronze, offline. Tables that come out the same are left as they are. Whatever is damaged and can be made again, is.",
    )
    .argument("[tables...]", "only these tables, and what reads them")
    .option("--drop-damaged", "give up damaged Bronze and model files, so that they can be fetched or trained again")
    .addHelpText("after", examples("f1lake rebuild", "f1lake rebuild silver.enriched_laps"))
    .action(async (tables: string[], options: RebuildOptions, command: Command) => {
      const settings = await requireLake(settingsOf(command));
      const result = await writing(settings, { command: "rebuild" }, (run) => rebuild(run, tables, options));
      if (result.release === undefined && result.errors.length === 0) print("Rebuilt: every row came out the same.");
      else printOutcome(result);
    });
}
