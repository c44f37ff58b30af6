import { InvalidArgumentError, Option } from "commander";
import { DEFAULT_ALGORITHM, defineModel, type ModelDeclaration } from "../../ml/define-model.js";
import { ALGORITHMS, BALANCES, type Grid, SCALINGS, SCORES, type Score, TASKS } from "../../ml/settings.js";
import { wholeNumber } from "./command.js";

type Passed =
  | "name"
  | "label"
  | "task"
  | "features"
  | "exclude"
  | "categorical"
  | "where"
  | "algorithm"
  | "balance"
  | "scaling"
  | "seed";

export interface ModelFlags extends Partial<Pick<ModelDeclaration, Passed>> {
  readonly set?: Grid;
  readonly score?: Score;
  readonly folds?: number;
  readonly searchRows?: number;
  readonly minCorrelation?: number;
  readonly maxPairCorrelation?: number;
  readonly testShare?: number;
  readonly orderBy?: string;
}

/** A flag for each field of a model's declaration. */
export function modelOptions(): Option[] {
  return [
    new Option("--label <column>", "what to predict (default: the column marked as the label)"),
    new Option("--task <task>", "regression by default for a number with over 100 values").choices(TASKS),
    new Option("--name <name>", "what to store it as (default: the table's name and the label)"),
    new Option("--features <columns>", "comma-separated (default: the columns marked as features)").argParser(names),
    new Option("--exclude <columns>", "features to leave out").argParser(names),
    new Option("--categorical <columns>", "numeric codes to treat as categories").argParser(names),
    new Option("--where <condition>", "only these rows, in SQL"),
    new Option("--min-correlation <share>", "drop features less correlated with the label").argParser(number),
    new Option("--max-pair-correlation <share>", "drop the weaker of a pair more correlated").argParser(number),
    new Option("--algorithm <name>", `${DEFAULT_ALGORITHM} by default`).choices(ALGORITHMS),
    new Option("--set <name=values>", "a setting, or several values to search (repeatable)").argParser(setting),
    new Option("--score <metric>", "what the search compares; accuracy or mae by default").choices(SCORES),
    new Option("--folds <count>", "folds of the search (default: 5)").argParser(wholeNumber),
    new Option("--search-rows <count>", "the most rows the search samples (default: 200000)").argParser(wholeNumber),
    new Option("--balance <method>", "even out the classes in training").choices(BALANCES),
    new Option("--scaling <method>", "for logistic, linear and svm; robust by default").choices(SCALINGS),
    new Option("--test-share <share>", "rows held out (default: 0.25)").argParser(number),
    new Option("--order-by <column>", "hold out the latest rows, not random ones"),
    new Option("--seed <number>", "for the split and all sampling (default: 1)").argParser(wholeNumber),
  ].map((option) => option.helpGroup("With --table:"));
}

export function declareFromFlags(table: string, label: string, flags: ModelFlags): ModelDeclaration {
  const {
    task,
    features,
    exclude,
    categorical,
    where,
    algorithm,
    balance,
    scaling,
    seed,
    minCorrelation,
    maxPairCorrelation,
  } = flags;
  const selects = minCorrelation !== undefined || maxPairCorrelation !== undefined;
  return defineModel({
    name: flags.name ?? `${table.replace(/^\w+\./, "")}_${label}`.toLowerCase(),
    ...{ table, label, task, features, exclude, categorical, where, algorithm, balance, scaling, seed },
    selection: selects ? { minCorrelation: minCorrelation ?? 0, maxPairCorrelation } : undefined,
    grid: flags.set,
    search: { score: flags.score, folds: flags.folds, rows: flags.searchRows },
    split: { testShare: flags.testShare, orderBy: flags.orderBy },
  });
}

function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())].filter(Boolean);
}

function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

function setting(text: string, earlier: Grid = {}): Grid {
  const [, name, values] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (!name || !values) throw new InvalidArgumentError("Write it as depth=5, or as depth=5,10,15 to search.");
  return { ...earlier, [name]: values.split(",").map(number) };
}
