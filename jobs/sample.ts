import type { Command } from "commander";
import { examples, print, reading } from "./support/command.js";
import { createLogger } from "./support/logger.js";
import { fetchSample, servingSample } from "./support/sample-lake.js";
import { leaderboard, nextSteps } from "./support/sample-tour.js";
import { printOutcome, writing } from "./support/writing.js";

const DEFAULT_DIR = "sample-data";

export function register(program: Command): void {
  program
    .command("sample")
    .summary("build a lake from a fictional season, offline")
    .description(
      "Run the whole pipeline on a built-in fictional season and history, with no network. " +
        `It goes into a lake of its own: ./${DEFAULT_DIR} or --dir, never F1LAKE_DIR.`,
    )
    .addHelpText("after", examples("f1lake sample", "f1lake sample --dir demo"))
    .action(async (_: unknown, command: Command) => {
      const dir = command.optsWithGlobals<{ dir?: string }>().dir || DEFAULT_DIR;
      await servingSample(dir, async (settings, server) => {
        // A person reads this command's log, even when it is piped.
        const log = createLogger(settings.logLevel, true);
        const result = await writing(settings, { command: "sample", sample: true, log }, (run) => {
          log.info("Loading the fictional sample. Its feed has faults on purpose, so the checks will warn of some.");
          return fetchSample(run, server);
        });
        printOutcome(result);
        if (result.errors.length > 0) return;
        print("", ...(await reading(settings, leaderboard)), "", ...nextSteps(dir));
      });
    });
}
