import * as z from "zod";
import { UsageError } from "../common/errors.js";
import type { Selection } from "./data/correlation.js";
import {
  ALGORITHMS,
  type Algorithm,
  BALANCES,
  type Balance,
  DEFAULT_SETTINGS,
  type Grid,
  isRegressionScore,
  SCALINGS,
  SCORES,
  type Scaling,
  type Score,
  SETTING_RANGES,
  type SettingName,
  type Settings,
  TASKS,
  type Task,
} from "./settings.js";

/** A model to learn from one table. A pipeline lists these under `models`, and `f1lake train` fits them. */
export interface ModelDeclaration {
  /** Lower-case snake_case. Training replaces the stored results of the same name. */
  readonly name: string;
  readonly description?: string;
  readonly table: string;
  /** The column to predict. Defaults to the one whose role is `label`. Rows where it is null are left out. */
  readonly label?: string;
  /** By default a numeric label with more than 100 different values is predicted as a number, and any other as classes. */
  readonly task?: Task;
  /** Defaults to the columns whose role is `feature`, or without any to all but keys, ids, labels, dates and lists. */
  readonly features?: readonly string[];
  readonly exclude?: readonly string[];
  /** Numeric codes to treat as categories. Text always is. */
  readonly categorical?: readonly string[];
  /** A SQL condition on the rows to use. */
  readonly where?: string;
  /** Keeps only the features that correlate with the label on the training rows. */
  readonly selection?: Selection;
  /** `boosting` by default. */
  readonly algorithm?: Algorithm;
  readonly settings?: Settings;
  /** Settings to choose among by cross-validation within the training rows. */
  readonly grid?: Grid;
  /** By default 5 folds, on accuracy or MAE, on a sample of at most 200,000 rows. The winner is fitted on all training rows. */
  readonly search?: { readonly folds?: number; readonly score?: Score; readonly rows?: number };
  /** Evens out the classes of the training rows. Test rows are never touched. */
  readonly balance?: Balance;
  /** How linear models scale numbers: `robust` by default. */
  readonly scaling?: Scaling;
  /** A random quarter is held out by default. With `orderBy`, the latest rows are, and folds follow that order too. */
  readonly split?: { readonly testShare?: number; readonly orderBy?: string };
  readonly seed?: number;
}

const names = z.array(z.string().min(1));
const share = z.number().min(0).max(1);

const DECLARATION = z.strictObject({
  name: z.string().regex(/^[a-z][a-z0-9_]*$/, "must be lower-case snake_case"),
  description: z.string().optional(),
  table: z.string().regex(/^(silver|gold)\.[a-z][a-z0-9_]*$/, "must name a Gold or Silver table, such as gold.laps"),
  label: z.string().min(1).optional(),
  task: z.enum(TASKS).optional(),
  features: names.min(1).optional(),
  exclude: names.optional(),
  categorical: names.optional(),
  where: z.string().min(1).optional(),
  selection: z.strictObject({ minCorrelation: share, maxPairCorrelation: share.optional() }).optional(),
  algorithm: z.enum(ALGORITHMS).optional(),
  settings: z.record(z.string(), z.number()).optional(),
  grid: z.record(z.string(), z.array(z.number()).min(1)).optional(),
  search: z
    .strictObject({ folds: z.int().min(2).max(20), score: z.enum(SCORES), rows: z.int().min(100) })
    .partial()
    .optional(),
  balance: z.enum(BALANCES).optional(),
  scaling: z.enum(SCALINGS).optional(),
  split: z
    .strictObject({ testShare: z.number().gt(0).lt(1), orderBy: z.string().min(1) })
    .partial()
    .optional(),
  seed: z.int32().optional(),
});

export const DEFAULT_ALGORITHM: Algorithm = "boosting";

export function defineModel(declaration: ModelDeclaration): ModelDeclaration {
  const refuse = (problem: string): never => {
    throw new UsageError(`Model ${declaration?.name}: ${problem}. Correct its declaration or flags.`);
  };
  const [issue] = DECLARATION.safeParse(declaration).error?.issues ?? [];
  if (issue) refuse([issue.path.join("."), issue.message].filter(Boolean).join(": "));
  const { algorithm = DEFAULT_ALGORITHM, settings = {}, grid = {} } = declaration;
  const known = Object.keys(DEFAULT_SETTINGS[algorithm]);
  for (const [name, values] of [...Object.entries(settings), ...Object.entries(grid)]) {
    if (!known.includes(name)) refuse(`${algorithm} has no setting ${name}, only ${known.join(", ")}`);
    const { min, max, whole } = SETTING_RANGES[name as SettingName];
    if ([values].flat().some((value) => value < min || value > max || (whole && !Number.isInteger(value)))) {
      refuse(`${name} must be a ${whole ? "whole " : ""}number from ${min} to ${max}`);
    }
  }
  const needs = taskNeeds(declaration);
  const clash = needs.find(({ task }) => task !== needs[0]!.task);
  if (clash) refuse(`${clash.choice} is for ${clash.task}, so it does not go with ${needs[0]!.choice}`);
  return declaration;
}

const TASK_OF_ALGORITHM: Partial<Record<Algorithm, Task>> = {
  logistic: "classification",
  svm: "classification",
  linear: "regression",
};

/** The choices of a declaration that suit only one task. */
export function taskNeeds({ task, algorithm, search, balance }: ModelDeclaration): { task: Task; choice: string }[] {
  const needs: [Task | undefined, string][] = [
    [task, `the task ${task}`],
    [algorithm && TASK_OF_ALGORITHM[algorithm], `the algorithm ${algorithm}`],
    [
      search?.score && (isRegressionScore(search.score) ? "regression" : "classification"),
      `the score ${search?.score}`,
    ],
    [balance && balance !== "none" ? "classification" : undefined, "balancing"],
  ];
  return needs.flatMap(([needed, choice]) => (needed ? [{ task: needed, choice }] : []));
}
