import { type Command, Option } from "commander";
import { csvCell } from "../common/csv.js";
import { UsageError } from "../common/errors.js";
import { formatTable } from "../common/text-table.js";
import type { Row } from "../common/values.js";
import type { LakeReader } from "../lake/read/reader.js";
import { predictRows } from "../ml/predict-rows.js";
import { tablesOf } from "../ml/results/store.js";
import { byDeclaredNames } from "../pipelines/define/give-way.js";
import { allTablesOf } from "../pipelines/define/pipeline.js";
import { examples, print, reading, settingsOf, wholeNumber } from "./flags/command.js";
import { TEXT_FORMATS, type TextFormat } from "./output/formats.js";
import { loadPipeline } from "./steps/load-pipeline.js";

interface Options {
  readonly model?: string;
  readonly where?: string;
  readonly asOf?: string;
  readonly format: TextFormat;
}

export function register(program: Command): void {
  program
    .command("predict")
    .summary("chances of a win, a podium and the titles, for the next race or a named one")
    .description(
      "Give each driver's chances in the next race, or a named one, and the title odds going into it. A race is never " +
        "scored by a model that learned from it. Without --before-qualifying, exits 75 until qualifying has reached the lake.",
    )
    .option("--before-qualifying", "the forecast that does not know the grid")
    .option("--race <name>", "a race by name, circuit, town or country")
    .option("--round <number>", "a race by its place in the calendar", wholeNumber)
    .option("--season <year>", "the season of --race or --round (default: that of the next race)", wholeNumber)
    .addOption(
      new Option("--model <name>", "score another model's table instead").conflicts([
        "race",
        "round",
        "season",
        "beforeQualifying",
      ]),
    )
    .option("--where <condition>", "with --model, the rows to score, in SQL (default: those without a label)")
    .option("--as-of <release>", "what an earlier release said, by its number or a time")
    .addOption(new Option("--format <format>", "how to print").choices(TEXT_FORMATS).default("table"))
    .addHelpText(
      "after",
      examples(
        "f1lake predict",
        "f1lake predict --before-qualifying",
        "f1lake predict --season 2024 --race monaco --format csv",
        'f1lake predict --model pit_stop --where "session_key = 9839 and lap_number = 15"',
      ),
    )
    .action(async (options: Options, command: Command) => {
      const { model, where, format } = options;
      const settings = settingsOf(command);
      const { pipeline } = await loadPipeline(settings);
      const work = async (reader: LakeReader): Promise<void> => {
        if (model && !pipeline.builtInModels?.names.includes(model)) {
          return printRows(await predictRows(tablesOf(reader), allTablesOf(pipeline), model, where), format);
        }
        const main = (await pipeline.builtInModels?.load())?.main;
        if (!main) throw new UsageError("This lake has no built-in model. Name a model with --model.");
        if (model && model !== main.name)
          throw new UsageError(`${model} is shown beside the ${main.name} model. Leave out --model.`);
        if (where) throw new UsageError("--where goes with --model. Name a race with --race or --round.");
        const { rows, text } = await main.predict(byDeclaredNames(pipeline, tablesOf(reader)), options);
        if (format === "table") print(text);
        else printRows(rows, format);
      };
      await reading(settings, work, options.asOf);
    });
}

function printRows(rows: readonly Row[], format: TextFormat): void {
  if (format === "table") print(formatTable(rows));
  else if (format === "json") print(`[${rows.map((row) => JSON.stringify(row)).join(",\n")}]`);
  else {
    const lines = [Object.keys(rows[0] ?? {}), ...rows.map((row) => Object.values(row))];
    print(lines.map((cells) => cells.map((cell) => csvCell(cell, false)).join(",")).join("\n"));
  }
}
