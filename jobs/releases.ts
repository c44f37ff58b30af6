import { type Command, Option } from "commander";
import { examples, reading, settingsOf, wholeNumber } from "./flags/command.js";
import { TEXT_FORMATS, type TextFormat } from "./output/formats.js";
import { answer } from "./output/query.js";

export function register(program: Command): void {
  program
    .command("releases")
    .summary("list the releases that the lake keeps")
    .description(
      "List the releases that the lake keeps, newest first. `ops.releases` also names the tables that each changed.",
    )
    .option("--limit <count>", "only the newest so many", wholeNumber)
    .addOption(new Option("--format <format>", "how to print").choices(TEXT_FORMATS).default("table"))
    .addHelpText(
      "after",
      examples("f1lake releases --limit 10", 'f1lake sql --as-of 12 "select count(*) from silver.enriched_laps"'),
    )
    .action(async ({ limit, format }: { limit?: number; format: TextFormat }, command: Command) => {
      const sql = `select release, published_at, command, len(changed) as tables_changed
        from ops.releases order by release desc limit ${limit ?? "all"}`;
      await reading(settingsOf(command), (reader) => answer(reader, sql, { format }));
    });
}
