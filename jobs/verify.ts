import { type Command, Option } from "commander";
import { EXIT } from "../common/errors.js";
import { counted, printable } from "../common/wording.js";
import { leaseRelease } from "../lake/read/reader-leases.js";
import { verify } from "../pipelines/upkeep/verify.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";
import { loadPipeline } from "./steps/load-pipeline.js";

export function register(program: Command): void {
  program
    .command("verify")
    .summary("check every log, file and table")
    .description(
      "Hold every file of every kept release against its hash, and run every check. It changes nothing, and exits 1 on damage, or if it could not check something.",
    )
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addHelpText("after", examples("f1lake verify", "f1lake verify --dir /mnt/backup/f1"))
    .action(async ({ format }: { format: string }, command: Command) => {
      const settings = settingsOf(command);
      const { pipeline } = await loadPipeline(settings);
      const verdict = await reading(
        settings,
        async ({ snapshot, release }) => {
          // Every kept release is read, so a vacuum must spare them all meanwhile.
          const endLease = leaseRelease(settings.dir, 1);
          const found = await verify(snapshot, pipeline, pipeline.variables?.(settings) ?? {}).finally(endLease);
          return { release: release.release, ...found };
        },
        undefined,
        { ignoresCache: true },
      );
      const { release, tables, files, checks, problems, warnings, unchecked } = verdict;
      if (problems.length + unchecked.length > 0) process.exitCode = EXIT.failed;
      if (format === "json") return print(JSON.stringify(verdict, null, 2));
      const unharmed = unchecked.length > 0 ? "could not be checked in full" : "is sound";
      const state = problems.length > 0 ? `has ${counted(problems.length, "problem")}` : unharmed;
      print(
        ...warnings.map((warning) => `warning: ${printable(warning)}`),
        ...problems.map(({ problem, cure }) => `damaged: ${printable(problem)}.\n  ${cure}`),
        ...[...new Set(unchecked.map(({ reason }) => reason))].map((reason) => {
          const names = unchecked.filter((each) => each.reason === reason).map(({ table }) => table);
          return `not checked: ${names.join(", ")}.\n  ${printable(reason)}`;
        }),
        `Release ${release} ${state}: ${counted(tables, "table")}, ${counted(files, "file")}, ${counted(checks, "check")}.`,
      );
    });
}
