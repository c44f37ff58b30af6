import type { FrameColumn, NumberColumn, Rows } from "./data/frame.js";
import { quantile, sortedValues, summarySample } from "./data/summaries.js";

/** Both are in the label's unit. */
export interface Errors {
  readonly mae: number;
  readonly rmse: number;
}

export interface RegressionMetrics extends Errors {
  readonly rows: number;
  readonly baseline: Errors & { readonly description: string };
}

/** `predicted` has a value for each of `rows`. */
export function errorsOf(actual: Float32Array, rows: Rows, predicted: ArrayLike<number>): Errors {
  let [absolute, squared] = [0, 0];
  for (let place = 0; place < rows.length; place++) {
    const error = predicted[place]! - actual[rows[place]!]!;
    absolute += Math.abs(error);
    squared += error * error;
  }
  return { mae: absolute / rows.length, rmse: Math.sqrt(squared / rows.length) };
}

/**
 * The errors on the test rows of the best guess that needs no model: the label's median, or one feature as it stands,
 * such as the last lap's time for the next. The training rows choose between them.
 */
export function measureBaseline(
  label: NumberColumn,
  features: readonly FrameColumn[],
  train: Rows,
  test: Rows,
): RegressionMetrics["baseline"] {
  const sample = summarySample(train);
  const median = quantile(sortedValues(label, sample), 0.5);
  const errorsOn = (rows: Rows, feature?: NumberColumn): Errors => {
    const guesses = new Float64Array(rows.length).map((_, place) => {
      const value = feature?.values[rows[place]!] ?? Number.NaN;
      return Number.isNaN(value) ? median : value;
    });
    return errorsOf(label.values, rows, guesses);
  };
  const { feature } = [undefined, ...features.filter((each) => each.kind === "number")]
    .map((each) => ({ feature: each, mae: errorsOn(sample, each).mae }))
    .reduce((best, each) => (each.mae < best.mae ? each : best));
  const description = feature ? `${feature.name} as it stands` : `the median, ${Number(median.toPrecision(6))}`;
  return { description, ...errorsOn(test, feature) };
}
