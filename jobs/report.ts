import type { Command } from "commander";
import { examples, print, settingsOf, warn } from "./flags/command.js";
import { report } from "./steps/reporting.js";

export function register(program: Command): void {
  program
    .command("report")
    .summary("write a static site of charts from Gold")
    .description(
      "Write a static site from the latest release: races, seasons, history, models and the lake's health, or your " +
        "own pipeline's charts. It opens from disk, needs no network, and can be published as it is.",
    )
    .option("-o, --output <folder>", "where to write it (default: report, inside the lake's folder)")
    .addHelpText("after", examples("f1lake report", "f1lake report --output site", "f1lake run --report site"))
    .action(async ({ output }: { output?: string }, command: Command) => {
      const { release, held, url, warning } = await report(settingsOf(command), output || undefined);
      if (warning) warn(warning);
      print(`Wrote the report of release ${release}${held ? `, with ${held}` : ""}. Open it in a browser:`, `  ${url}`);
    });
}
