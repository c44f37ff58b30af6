import { sum } from "../data/frame.js";
import { scoreCount } from "../scores.js";
import type { SettingsOf } from "../settings.js";
import type { Design } from "./design.js";
import { type Loss, logLoss, squaredError, squaredHinge } from "./losses.js";
import { type Curvature, minimise, type Objective } from "./minimise.js";

export interface LinearData {
  readonly design: Design;
  /** Classes, or for regression the numbers. */
  readonly labels: Uint8Array | Float32Array;
  readonly weights: Float64Array;
  readonly classCount: number;
}

/** Beyond this many rows, the fit starts on a thinned set and needs only a few passes over all of them. */
const WARM_START_ROWS = 40_000;
const THINNING = 7;

/**
 * Minimises mean loss + regularisation × (l1Share × |w| + (1 − l1Share) × w² / 2), as Spark MLlib defines it. Returns
 * a weight for each term and score, term after term, followed by the intercepts, which are not penalised.
 */
export function fitElasticNet(data: LinearData, settings: SettingsOf<"logistic">, loss = logLoss): Float64Array {
  const { regularisation, l1Share, iterations } = settings;
  const outputs = scoreCount(data.classCount);
  const penalised = data.design.width * outputs;
  const l2 = regularisation * (1 - l1Share);
  const l1 = new Float64Array(penalised + outputs).fill(regularisation * l1Share, 0, penalised);
  const squares = meanSquares(data);
  const stepSizes = l1.map((_, at) => 1 / (squares[Math.floor(at / outputs)]! / 4 + (at < penalised ? l2 : 0) || 1));
  const curvature: Curvature = [];
  let stride = 1;
  while (data.labels.length / (stride * THINNING) > WARM_START_ROWS) stride *= THINNING;
  let point: Float64Array = new Float64Array(l1.length);
  for (; stride >= 1; stride /= THINNING) {
    const tolerance = data.labels.length / stride > WARM_START_ROWS ? 1e-5 : 1e-8;
    point = minimise(objectiveOf(data, loss, l2, stride), point, { iterations, tolerance, l1, stepSizes, curvature });
  }
  return point;
}

/** Least squares on the standardised label, so that neither the penalty nor the tolerance depends on its unit. */
export function fitLeastSquares(data: LinearData, values: Float32Array, settings: SettingsOf<"linear">): Float64Array {
  const mean = sum(values) / values.length;
  const spread = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length) || 1;
  const labels = values.map((value) => (value - mean) / spread);
  const weights = fitElasticNet({ ...data, labels }, settings, squaredError).map((weight) => weight * spread);
  weights[weights.length - 1]! += mean;
  return weights;
}

/** The margins are then stretched by the one factor that makes them the best probabilities. No prediction changes. */
export function fitSvm(data: LinearData, settings: SettingsOf<"svm">): Float64Array {
  const margins = fitElasticNet(data, { ...settings, l1Share: 0 }, squaredHinge);
  const objective = objectiveOf(data, logLoss, 0, Math.ceil(data.labels.length / WARM_START_ROWS));
  const stretched = (logFactor: number): Float64Array => margins.map((weight) => weight * Math.exp(logFactor));
  const [best] = minimise(
    ([logFactor], slope) => {
      const [point, gradient] = [stretched(logFactor!), new Float64Array(margins.length)];
      const value = objective(point, gradient);
      slope[0] = gradient.reduce((total, each, at) => total + each * point[at]!, 0);
      return value;
    },
    Float64Array.of(1),
    { iterations: 20, tolerance: 1e-5, l1: Float64Array.of(0), stepSizes: Float64Array.of(1), curvature: [] },
  );
  return stretched(best!);
}

function objectiveOf(
  { design, labels, weights, classCount }: LinearData,
  loss: Loss,
  l2: number,
  stride: number,
): Objective {
  const { starts, terms, values } = design;
  const outputs = scoreCount(classCount);
  const intercepts = design.width * outputs;
  const scores = new Float64Array(outputs);
  return (point, gradient) => {
    let [total, totalWeight] = [0, 0];
    for (let row = 0; row < labels.length; row += stride) {
      const weight = weights[row]!;
      scoreRow(design, point, row, scores);
      total += weight * loss(scores, labels[row]!);
      totalWeight += weight;
      for (let output = 0, end = starts[row + 1]!; output < outputs; output++) {
        const slope = weight * scores[output]!;
        if (slope === 0) continue;
        gradient[intercepts + output]! += slope;
        for (let at = starts[row]!; at < end; at++) gradient[terms[at]! * outputs + output]! += slope * values[at]!;
      }
    }
    total /= totalWeight;
    for (let at = 0; at < gradient.length; at++) gradient[at]! /= totalWeight;
    for (let at = 0; at < intercepts; at++) {
      total += (l2 * point[at]! ** 2) / 2;
      gradient[at]! += l2 * point[at]!;
    }
    return total;
  };
}

export function scoreRow(design: Design, point: Float64Array, row: number, scores: Float64Array): void {
  const { width, starts, terms, values } = design;
  for (let output = 0, outputs = scores.length, end = starts[row + 1]!; output < outputs; output++) {
    let score = point[width * outputs + output]!;
    for (let at = starts[row]!; at < end; at++) score += point[terms[at]! * outputs + output]! * values[at]!;
    scores[output] = score;
  }
}

/** For each term, and last for the intercept. */
function meanSquares({ design: { width, starts, terms, values }, labels }: LinearData): Float64Array {
  const squares = new Float64Array(width + 1).fill(1, width);
  for (let at = 0, end = starts[labels.length]!; at < end; at++)
    squares[terms[at]!]! += values[at]! ** 2 / labels.length;
  return squares;
}
