import { type Command, Option } from "commander";
import { UsageError } from "../common/errors.js";
import type { BuiltInModels } from "../ml/built-in.js";
import { chooseColumns } from "../ml/choose-columns.js";
import type { ModelDeclaration } from "../ml/define-model.js";
import { describeModel } from "../ml/describe.js";
import type { ModelRows } from "../ml/results/model-rows.js";
import { findTable } from "../pipelines/define/find-table.js";
import { allTablesOf, type Pipeline, refuseBuiltInName } from "../pipelines/define/pipeline.js";
import { examples, print, settingsOf } from "./flags/command.js";
import { declareFromFlags, type ModelFlags, modelOptions } from "./flags/model-flags.js";
import { loadPipeline } from "./steps/load-pipeline.js";
import { publishMainModel, publishModels } from "./steps/training.js";
import { requireLake, writing } from "./steps/writing.js";

interface Options extends ModelFlags {
  readonly table?: string;
  readonly study?: boolean;
  readonly format: "table" | "json";
}

export function register(program: Command): void {
  const train = program
    .command("train")
    .summary("backtest and train the podium model, or a model of any table")
    .description(
      "Backtest and train the podium model, and train the models that the pipeline declares. " +
        "The models and their metrics are published as Gold tables.",
    )
    .argument("[models...]", "only these models")
    .addOption(new Option("--study", "reproduce Campus's podium study instead").conflicts("table"))
    .option("--table <table>", "train a model on this Gold or Silver table instead")
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addHelpText(
      "after",
      examples(
        "f1lake train",
        "f1lake train --study",
        "f1lake train --table lap_features --label pits_next_lap --order-by session_start --name pit_stop",
        "f1lake train --table lap_features --label next_lap_s --where is_next_lap_clean --order-by session_start",
        "f1lake train --table podium_study --exclude laps --algorithm tree --set depth=2,3,4",
      ),
    );
  const flags = modelOptions();
  for (const flag of flags) train.addOption(flag);
  train.action(async (names: string[], options: Options, command: Command) => {
    const stray = flags.find((flag) => !options.table && flag.attributeName() in options);
    if (stray) throw new UsageError(`${stray.long} goes with --table. Name the table to learn from.`);
    const settings = await requireLake(settingsOf(command));
    const loaded = await loadPipeline(settings);
    const builtIn = await loaded.pipeline.builtInModels?.load();
    const plan = planTraining(loaded.pipeline, builtIn, names, options);
    let [main, others]: [ModelRows[], ModelRows[]] = [[], []];
    await writing(settings, { command: "train", ...loaded }, async (run) => {
      // Changed declarations are published first, so that a model learns from a release that exists.
      await run.catchUp();
      if (plan.main) main = (await publishMainModel(run, plan.main).catch((error: unknown) => run.fail(error))) ?? [];
      if (plan.models.length > 0) others = await publishModels(run, plan.models);
    });
    if (main.length + others.length === 0) return;
    if (options.format === "json") {
      const results = [...main, ...others].map(({ name, model, fitted: _fitted, ...tables }) => ({
        model_name: name,
        ...model,
        ...tables,
      }));
      return print(JSON.stringify(results, null, 2));
    }
    const texts = options.study
      ? [builtIn?.study.describe(others)]
      : [plan.main?.describe(main), ...others.map(describeModel)];
    print(texts.filter(Boolean).join("\n\n\n"));
  });
}

function planTraining(
  pipeline: Pipeline,
  builtIn: BuiltInModels | undefined,
  names: readonly string[],
  options: Options,
): { main?: BuiltInModels["main"]; models: readonly ModelDeclaration[] } {
  if (options.table) {
    if (names.length > 0) throw new UsageError("Give either the names of declared models or --table, not both.");
    const table = findTable(allTablesOf(pipeline), options.table);
    const { label } = chooseColumns({ ...options, name: options.name ?? `of ${table.name}`, split: options }, table);
    const model = declareFromFlags(table.name, label, options);
    refuseBuiltInName(pipeline, model.name);
    return { models: [model] };
  }
  if (options.study && !builtIn)
    throw new UsageError(`The pipeline ${pipeline.name} has no study. Name another lake with --dir.`);
  const main = options.study ? undefined : builtIn?.main;
  const declared = (options.study ? builtIn?.study.models : pipeline.models) ?? [];
  const known = [...(main ? [main] : []), ...declared].map(({ name }) => name);
  if (known.length === 0) {
    throw new UsageError(
      `The pipeline ${pipeline.name} declares no models. List some under \`models\`, or use --table.`,
    );
  }
  const twice = known.find((name, at) => known.indexOf(name) < at);
  if (twice) throw new UsageError(`The pipeline declares two models named ${twice}. Rename one.`);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new UsageError(`No declared model is named ${unknown}. Choose from: ${known.join(", ")}.`);
  const wanted = names.length > 0 ? names : known;
  return {
    main: main && wanted.includes(main.name) ? main : undefined,
    models: declared.filter(({ name }) => wanted.includes(name)),
  };
}
