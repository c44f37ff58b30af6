export const BALANCES = ["none", "oversample", "weights"] as const;
export const SCALINGS = ["robust", "minmax", "standard", "none"] as const;
export const TASKS = ["classification", "regression"] as const;
export const REGRESSION_SCORES = ["mae", "rmse"] as const;
export const SCORES = ["accuracy", "f1", "roc_auc", "log_loss", ...REGRESSION_SCORES] as const;
export type Task = (typeof TASKS)[number];
export type Balance = (typeof BALANCES)[number];
export type Scaling = (typeof SCALINGS)[number];
export type Score = (typeof SCORES)[number];

export function isRegressionScore(score: Score): score is (typeof REGRESSION_SCORES)[number] {
  return REGRESSION_SCORES.some((each) => each === score);
}

/** Each algorithm's settings, with their defaults. */
export const DEFAULT_SETTINGS = {
  logistic: { regularisation: 0.0001, l1Share: 0, iterations: 200 },
  linear: { regularisation: 0.0001, l1Share: 0, iterations: 200 },
  svm: { regularisation: 0.0001, iterations: 200 },
  tree: { depth: 5, minLeaf: 1 },
  forest: { depth: 10, trees: 50, minLeaf: 1, featureShare: 0 },
  boosting: { depth: 4, trees: 100, learningRate: 0.1, minLeaf: 1, featureShare: 1, regularisation: 1 },
};

export type Algorithm = keyof typeof DEFAULT_SETTINGS;
export const ALGORITHMS = Object.keys(DEFAULT_SETTINGS) as Algorithm[];

export type SettingsOf<A extends Algorithm> = Readonly<(typeof DEFAULT_SETTINGS)[A]>;
export type SettingName = { [A in Algorithm]: keyof SettingsOf<A> }[Algorithm];
export type Settings = Readonly<Partial<Record<SettingName, number>>>;
export type Grid = Readonly<Partial<Record<SettingName, readonly number[]>>>;

export const SETTING_RANGES: Readonly<Record<SettingName, { min: number; max: number; whole?: true }>> = {
  regularisation: { min: 0, max: 1e6 },
  l1Share: { min: 0, max: 1 },
  iterations: { min: 1, max: 10_000, whole: true },
  depth: { min: 1, max: 30, whole: true },
  trees: { min: 1, max: 5000, whole: true },
  minLeaf: { min: 0.001, max: 1e9 },
  featureShare: { min: 0, max: 1 },
  learningRate: { min: 0.0001, max: 1 },
};

export function withDefaults<A extends Algorithm>(algorithm: A, settings: Settings): SettingsOf<A> {
  return { ...DEFAULT_SETTINGS[algorithm], ...settings };
}

/** "depth=5 trees=20", which is also how the command line takes them. */
export function describeSettings(settings: Settings): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");
}
