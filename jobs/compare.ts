import { type Command, Option } from "commander";
import { messageOf } from "../common/errors.js";
import { noLake } from "../lake/read/reader.js";
import { examples, reading, settingsOf, wholeNumber } from "./flags/command.js";
import { parseWanted } from "./formula1/compare/drivers.js";
import { findLaps } from "./formula1/compare/laps.js";
import { notFetched } from "./formula1/compare/missing.js";
import { checkOutput, present } from "./formula1/compare/present.js";
import type { SessionFlags } from "./formula1/compare/session.js";
import { parseSessionKinds } from "./formula1/openf1-flags.js";
import { TEXT_FORMATS } from "./output/formats.js";
import type { OutputOptions } from "./output/query.js";

export function register(program: Command): void {
  program
    .command("compare")
    .summary("compare two laps corner by corner")
    .description(
      "Show where one lap gained and lost time on another. Where the flags leave a choice of sessions, it takes the latest with telemetry.",
    )
    .argument("<first>", "a driver by code, name or car number: their best lap, or with :12 their lap 12", parseWanted)
    .argument("<second>", "the other; gaps are this lap's loss to the first", parseWanted)
    .option("--season <year>", "the season", wholeNumber)
    .option("--race <name>", "the race of that season, by name, town or country")
    .option("--round <number>", "the race of that season, by its place in it", wholeNumber)
    .option("--sessions <kind>", "race, sprint, qualifying, sprint-qualifying or practice", parseSessionKinds)
    .option("--session <key>", "a session, by session_key", wholeNumber)
    .addOption(new Option("--format <format>", "csv and json give every point of the two laps").choices(TEXT_FORMATS))
    .option("-o, --output <file>", "write a page (.html), a picture (.svg, .png) or the points (.csv, .json, .parquet)")
    .addHelpText(
      "after",
      examples(
        "f1lake compare NOR VER --season 2025 --race australia --sessions qualifying",
        "f1lake compare leclerc:12 leclerc:40 --season 2026 --round 1 --output tyres.html",
        "f1lake compare 4 1 --session 9689 --format csv",
      ),
    )
    .action(async (_first, _second, options: SessionFlags & OutputOptions, command: Command) => {
      checkOutput(options);
      const [first, second] = command.processedArgs;
      const { dir } = command.optsWithGlobals<{ dir?: string }>();
      const settings = settingsOf(command);
      await reading(settings, async (reader) =>
        present(reader, await findLaps(reader, [first, second], options, dir), options),
      ).catch((error: unknown) => {
        const isEmpty = messageOf(error) === noLake(settings.dir).message;
        const isNamed = (options.session ?? options.race ?? options.round) !== undefined;
        throw isEmpty && isNamed ? notFetched([], [first, second], options, dir) : error;
      });
    });
}
