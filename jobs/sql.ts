import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { messageOf, UsageError } from "../common/errors.js";
import { examples, reading, settingsOf } from "./flags/command.js";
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
          sql === undefined ? (await import("./prompt/prompt.js")).prompt(reader, options) : show(reader, sql, options),
        options.asOf,
      );
    });
}

async function readQuery(query?: string, file?: string): Promise<string | undefined> {
  if (query !== undefined && file !== undefined) throw new UsageError("Give a query or --file, not both.");
  const path = file ?? (query && /^\S+\.sql$/i.test(query) ? query : undefined);
  const fromStdin = (path ?? query ?? "-") === "-";
  if (fromStdin && query === undefined && file === undefined && process.stdin.isTTY) return undefined;
  const unreadable = (error: unknown): never => {
    throw new UsageError(`Cannot read the query in ${path} (${messageOf(error)}). Check the path.`);
  };
  const sql = fromStdin
    ? decode(await buffer(process.stdin))
    : path
      ? decode(await readFile(path).catch(unreadable))
      : query;
  return sql;
}

/** Windows editors save SQL as UTF-16 or in the old code page. */
function decode(bytes: Buffer): string {
  const marked = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
