import { type Command, Option } from "commander";
import { UsageError } from "../common/errors.js";
import { printable } from "../common/wording.js";
import type { Row } from "../lake/duckdb/plain-value.js";
import type { LakeReader } from "../lake/read/reader.js";
import { type RaceChoice, titleOf } from "../ml/podium/find-race.js";
import { predictRace, type RaceForecast } from "../ml/podium/predict-race.js";
import { PODIUM } from "../ml/podium/predictions.js";
import { predictRows } from "../ml/predict-rows.js";
import { tablesOf } from "../ml/results/store.js";
import { loadPipeline } from "../pipelines/define/load-pipeline.js";
import { allTablesOf } from "../pipelines/define/pipeline.js";
import { examples, print, reading, settingsOf, wholeNumber } from "./flags/command.js";
import { csvCell, TEXT_FORMATS, type TextFormat } from "./output/formats.js";
import { formatTable } from "./output/text-table.js";

interface Options extends RaceChoice {
  readonly model?: string;
  readonly where?: string;
  readonly asOf?: string;
  readonly format: TextFormat;
}

export function register(program: Command): void {
  program
    .command("predict")
    .summary("podium probabilities for the next race, or a named one")
    .description(
      "Give each driver's chance of a podium in the next race, or a named one. A race is never scored by a model " +
        "that learned from it. Exits 75 until qualifying has reached the lake.",
    )
    .option("--race <name>", "a race by name, circuit, town or country")
    .option("--round <number>", "a race by its place in the calendar", wholeNumber)
    .option("--season <year>", "the season of --race or --round (default: that of the next race)", wholeNumber)
    .addOption(
      new Option("--model <name>", "score another model's table instead").conflicts(["race", "round", "season"]),
    )
    .option("--where <condition>", "with --model, the rows to score, in SQL (default: those without a label)")
    .option("--as-of <release>", "what an earlier release said, by its number or a time")
    .addOption(new Option("--format <format>", "how to print").choices(TEXT_FORMATS).default("table"))
    .addHelpText(
      "after",
      examples(
        "f1lake predict",
        "f1lake predict --season 2024 --race monaco --format csv",
        'f1lake predict --model pit_stop --where "session_key = 9839 and lap_number = 15"',
      ),
    )
    .action(async (options: Options, command: Command) => {
      const { model = PODIUM, where, format } = options;
      if (model === `${PODIUM}_baseline`)
        throw new UsageError("The baseline is shown beside the podium model. Leave out --model.");
      if (model === PODIUM && where)
        throw new UsageError("--where goes with --model. Name a race with --race or --round.");
      const settings = settingsOf(command);
      const work = async (reader: LakeReader): Promise<void> => {
        if (model !== PODIUM) {
          const shapes = allTablesOf((await loadPipeline(settings)).pipeline);
          return printRows(await predictRows(tablesOf(reader), shapes, model, where), format);
        }
        if (reader.manifest.pipeline !== "formula1")
          throw new UsageError("This lake has no podium model. Name a model with --model.");
        const result = await predictRace(tablesOf(reader), options);
        if (format === "table") printRace(result);
        else
          printRows(
            result.forecasts.map((each) => ({ ...each })),
            format,
          );
      };
      await reading(settings, work, options.asOf);
    });
}

function printRace({ race, source, forecasts }: RaceForecast): void {
  const percent = (probability: number): number => Number((100 * probability).toFixed(1));
  const rows = forecasts.map((each) => ({
    driver: each.full_name,
    team: each.constructor_name,
    grid: each.grid_position,
    podium_pct: percent(each.probability),
    from_grid_alone_pct: percent(each.baseline_probability),
    ...(race.has_result && { result: each.top_3 ? "podium" : "" }),
  }));
  print(printable(titleOf(race)), source, "", formatTable(rows));
}

function printRows(rows: readonly Row[], format: TextFormat): void {
  if (format === "table") print(formatTable(rows));
  else if (format === "json") print(`[${rows.map((row) => JSON.stringify(row)).join(",\n")}]`);
  else {
    const lines = [Object.keys(rows[0] ?? {}), ...rows.map((row) => Object.values(row))];
    print(lines.map((cells) => cells.map((cell) => csvCell(cell, false)).join(",")).join("\n"));
  }
}
