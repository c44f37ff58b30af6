import { softmax } from "../scores.js";

/** Returns one row's loss, and replaces each of its scores with the loss's slope in that score. */
export type Loss = (scores: Float64Array, label: number) => number;

export const logLoss: Loss = (scores, label) => {
  if (scores.length === 1) {
    const score = scores[0]!;
    const small = Math.exp(-Math.abs(score));
    scores[0] = (score > 0 ? 1 : small) / (1 + small) - label;
    return Math.max(score, 0) - label * score + Math.log(1 + small);
  }
  const own = scores[label]!;
  const normaliser = softmax(scores, 0, scores.length);
  scores[label]!--;
  return normaliser - own;
};

export const squaredError: Loss = (scores, value) => {
  const error = scores[0]! - value;
  scores[0] = error;
  return (error * error) / 2;
};

/** Each class against the rest, as in scikit-learn's LinearSVC. */
export const squaredHinge: Loss = (scores, label) => {
  const own = scores.length === 1 ? label - 1 : label;
  let loss = 0;
  for (let output = 0; output < scores.length; output++) {
    const sign = output === own ? 1 : -1;
    const shortfall = Math.max(0, 1 - sign * scores[output]!);
    loss += shortfall * shortfall;
    scores[output] = -2 * sign * shortfall;
  }
  return loss;
};
