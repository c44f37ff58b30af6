import type { Command } from "commander";
import { models } from "../gold/models/models.js";
import { podiumModels } from "../ml/podium/index.js";
import { fetchSample, servingSample } from "../sample/lake.js";
import { examples, print, reading } from "./flags/command.js";
import { leaderboard, nextSteps } from "./formula1/sample-tour.js";
import { createLogger } from "./output/logger.js";
import { report } from "./steps/reporting.js";
import { publishMainModel } from "./steps/training.js";
import { printOutcome, writing } from "./steps/writing.js";

const DEFAULT_DIR = "sample-data";

export function register(program: Command): void {
  program
    .command("sample")
    .summary("build a lake from a fictional season, offline")
    .description(
      "Run the whole pipeline on a built-in fictional season and history, train the model and write the report, with no network. " +
        `It goes into a lake of its own: ./${DEFAULT_DIR} or --dir, never F1LAKE_DIR.`,
    )
    .addHelpText("after", examples("f1lake sample", "f1lake sample --dir demo"))
    .action(async (_: unknown, command: Command) => {
      const dir = command.optsWithGlobals<{ dir?: string }>().dir || DEFAULT_DIR;
      await servingSample(dir, async (settings, server) => {
        // A person reads this command's log, even when it is piped.
        const log = createLogger(settings.logLevel, true);
        const result = await writing(settings, { command: "sample", sample: true, log }, async (run) => {
          log.info("Loading the fictional sample. Its feed has faults on purpose, so the checks will warn of some.");
          await fetchSample(run, server);
          // A second `sample` finds the model there, and leaves the lake unchanged.
          const [model] = await run.db.rows(`from (${await run.select(models.name)}) where model_name = ?`, [
            podiumModels.main.name,
          ]);
          if (!model && run.errors.length === 0) await publishMainModel(run, podiumModels.main);
        });
        printOutcome(result);
        if (result.errors.length > 0) return;
        const { url } = await report(settings);
        await reading(settings, async (reader) =>
          print("", ...(await leaderboard(reader)), "", ...(await nextSteps(reader, dir))),
        );
        print("", "Open the sample's report in a browser:", `  ${url}`);
      });
    });
}
