/** A probability for each class, or without classes the predicted number. */
export function outputCount(classes: readonly string[]): number {
  return Math.max(1, classes.length);
}

/** Two classes need one score, that of the second. More need one each. */
export function scoreCount(classCount: number): number {
  return classCount === 2 ? 1 : classCount;
}

export function sigmoid(score: number): number {
  return 1 / (1 + Math.exp(-score));
}

/** Turns scores, row after row, into a probability for each row and class. A regression's one score is its answer. */
export function toOutputs(scores: Float64Array, classCount: number): Float64Array {
  if (classCount === 1) return scores;
  if (classCount === 2) {
    const both = new Float64Array(scores.length * 2);
    for (let row = 0; row < scores.length; row++) {
      both[2 * row + 1] = sigmoid(scores[row]!);
      both[2 * row] = 1 - both[2 * row + 1]!;
    }
    return both;
  }
  const probabilities = scores.slice();
  for (let start = 0; start < scores.length; start += classCount) softmax(probabilities, start, start + classCount);
  return probabilities;
}

/** Works in place, and returns the logarithm of the normaliser. */
export function softmax(scores: Float64Array, start: number, end: number): number {
  let top = -Infinity;
  for (let at = start; at < end; at++) if (scores[at]! > top) top = scores[at]!;
  let total = 0;
  for (let at = start; at < end; at++) {
    scores[at] = Math.exp(scores[at]! - top);
    total += scores[at]!;
  }
  for (let at = start; at < end; at++) scores[at]! /= total;
  return top + Math.log(total);
}
