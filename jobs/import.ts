import { type Command, Option } from "commander";
import type { ReadOptions } from "../bronze/files/read-options.js";
import { printable } from "../common/wording.js";
import { importOwnFile, OWN_FILE_RUN } from "../pipelines/run/import-own-file.js";
import { importTarget } from "../pipelines/run/poll.js";
import { examples, print, settingsOf } from "./flags/command.js";
import { printOutcome, writing } from "./steps/writing.js";

interface ImportOptions extends ReadOptions {
  readonly as?: string;
  readonly acceptShrunk?: boolean;
}

export function register(program: Command): void {
  const dates = new Option("--dates <order>", "how to read 05/04/2009 where the file does not show it");
  const decimal = new Option("--decimal <mark>", "how to read 1,234 where the file does not show it");
  program
    .command("import")
    .summary("read the history, F1DB or your own files")
    .description(
      "Read a folder, an archive, one file, a Kaggle data set or F1DB into the lake, and rebuild what depends on it. Files may " +
        "be CSV, Excel (.xlsx), Parquet, JSON or SQLite, gzipped or not. They are published together or not at all.",
    )
    .argument("<source>", "a path, kaggle:owner/slug, or f1db for its latest release")
    .option("--as <name>", "make any file the table silver.NAME, with its columns and types inferred")
    .addOption(dates.choices(["day-first", "month-first"]))
    .addOption(decimal.choices(["comma", "point"]))
    .option("--encoding <name>", "the code page of files that are not Unicode (default: windows-1252)")
    .option(
      "--table <name>",
      "the table for a file whose name and columns do not tell, such as sprint_results; with --as, the sheet or SQLite table to read",
    )
    .option("--accept-shrunk", "let a copy that lost many rows replace the current one")
    .addHelpText(
      "after",
      examples(
        "f1lake import kaggle:jtrotman/formula-1-race-data",
        "f1lake import f1db",
        "f1lake import ~/Downloads/archive.zip",
        "f1lake import lap_times.csv.gz",
        "f1lake import races.csv --dates day-first",
        "f1lake import prices.xlsx --as prices --table Drivers",
        "f1lake import kill_match_stats_final_4.csv --pipeline examples/pubg",
      ),
    )
    .action(async (source: string, { as: name, acceptShrunk, ...read }: ImportOptions, command: Command) => {
      const settings = settingsOf(command);
      const tell = (line: string): void => print(printable(line));
      const outcome = await (name === undefined
        ? writing(settings, { command: "import", acceptShrunk }, (run) => importTarget(run, source, read))
        : writing(settings, OWN_FILE_RUN, (run) => importOwnFile(run, { path: source, name, read, tell })));
      printOutcome(outcome);
    });
}
