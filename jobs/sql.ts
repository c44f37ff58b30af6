import { type Command, Option } from "commander";
import { examples, reading, settingsOf } from "./flags/command.js";
import { readQuery } from "./flags/query-text.js";
import { TEXT_FORMATS } from "./output/formats.js";
import type { OutputOptions } from "./output/query.js";
import { show } from "./output/show.js";

interface Options extends OutputOptions {
  readonly file?: string;
  readonly asOf?: string;
}

export function register(program: Command): void {
  program
    .command("sql")
    .summary("query the lake")
    .description(
      "Query the lake, read-only. The query comes from the argument, a file or stdin; with none, a prompt opens.",
    )
    .argument("[query]", "DuckDB SQL over the schemas gold, silver, bronze and ops")
    .option("-f, --file <path>", "read the query from a file")
    .addOption(
      new Option("--format <format>", "table by default, or by the extension of --output").choices(TEXT_FORMATS),
    )
    .option("-o, --output <file>", "write to a file: .csv, .json or .parquet")
    .option("--raw", "in CSV, do not put ' before text that a spreadsheet would run as a formula")
    .option("--as-of <release>", "read an earlier release, by number or time")
    .addHelpText(
      "after",
      examples(
        'f1lake sql "select full_name, fastest_lap_s from gold.driver_performance_metrics where session_key = 9839 order by 2"',
        'f1lake sql "from gold.podium_features" --output features.parquet',
        "f1lake sql --file question.sql --format json --as-of 2025-07-06",
      ),
    )
    // A query may open with a `-- comment`, which would otherwise be taken for a flag.
    .allowUnknownOption(process.argv.some((arg) => /^--\s/.test(arg)))
    .action(async (query: string | undefined, options: Options, command: Command) => {
      const settings = settingsOf(command);
      const sql = await readQuery(query, options.file);
      await reading(
        settings,
        async (reader) =>
          sql === undefined
            ? (await import("./prompt/prompt.js")).prompt(reader, settings, options)
            : show(reader, sql, options),
        options.asOf,
      );
    });
}
