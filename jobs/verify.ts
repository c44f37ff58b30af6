import { type Command, Option } from "commander";
import { EXIT } from "../common/errors.js";
import { counted, printable } from "../common/wording.js";
import { verify } from "../pipelines/upkeep/verify.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";
import { loadPipeline } from "./steps/load-pipeline.js";

export function register(program: Command): void {
  program
    .command("verify")
    .summary("check every log, file and table")
    .description(
      "Hold the current release's logs against its files, read every file, and run every check. It changes nothing, and exits 1 on damage.",
    )
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addHelpText("after", examples("f1lake verify", "f1lake verify --dir /mnt/backup/f1"))
    .action(async ({ format }: { format: string }, command: Command) => {
      const settings = settingsOf(command);
      const { pipeline } = await loadPipeline(settings);
      const verdict = await reading(settings, async ({ snapshot, release }) => ({
        release: release.release,
        ...(await verify(snapshot, pipeline, pipeline.variables?.(settings) ?? {})),
      }));
      const { release, tables, files, checks, problems, warnings } = verdict;
      if (problems.length > 0) process.exitCode = EXIT.failed;
      if (format === "json") return print(JSON.stringify(verdict, null, 2));
      print(
        ...warnings.map((warning) => `warning: ${printable(warning)}`),
        ...problems.map(({ problem, cure }) => `damaged: ${printable(problem)}.\n  ${cure}`),
        `Release ${release} ${problems.length > 0 ? `has ${counted(problems.length, "problem")}` : "is sound"}: ` +
          `${counted(tables, "table")}, ${counted(files, "file")}, ${counted(checks, "check")}.`,
      );
    });
}
