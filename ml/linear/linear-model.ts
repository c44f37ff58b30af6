import { type FrameColumn, type Rows, shares } from "../data/frame.js";
import { scoreCount, toOutputs } from "../scores.js";
import { buildDesign, type Design, type Term, widthOf } from "./design.js";
import { scoreRow } from "./fit-linear.js";

export interface LinearModel {
  readonly form: "linear";
  readonly inputs: readonly Term[];
  readonly weights: readonly number[];
}

export function predictLinear(
  model: LinearModel,
  classCount: number,
  features: readonly FrameColumn[],
  rows: Rows,
): Float64Array {
  const design = buildDesign(model.inputs, features, rows);
  const weights = Float64Array.from(model.weights);
  const own = new Float64Array(scoreCount(classCount));
  const scores = new Float64Array(rows.length * own.length);
  for (let row = 0; row < rows.length; row++) {
    scoreRow(design, weights, row, own);
    scores.set(own, row * own.length);
  }
  return toOutputs(scores, classCount);
}

/** Each feature's share of the movement in the scores: the standard deviation of what it adds to them. */
export function linearImportance({ inputs, weights }: LinearModel, classCount: number, design: Design): number[] {
  const rowCount = design.starts.length - 1;
  const [means, squares] = [new Float64Array(design.width), new Float64Array(design.width)];
  for (let at = 0, end = design.starts[rowCount]!; at < end; at++) {
    means[design.terms[at]!]! += design.values[at]! / rowCount;
    squares[design.terms[at]!]! += design.values[at]! ** 2 / rowCount;
  }
  const outputs = scoreCount(classCount);
  let end = 0;
  const spreads = inputs.map((input) => {
    const start = end;
    end += widthOf(input);
    let variance = 0;
    for (let output = 0; output < outputs; output++) {
      let mean = 0;
      // A row has at most one of a feature's terms, so there are no cross products.
      for (let term = start; term < end; term++) {
        mean += weights[term * outputs + output]! * means[term]!;
        variance += weights[term * outputs + output]! ** 2 * squares[term]!;
      }
      variance -= mean ** 2;
    }
    return Math.sqrt(Math.max(0, variance));
  });
  return shares(spreads);
}
