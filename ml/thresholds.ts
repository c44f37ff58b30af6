/** How a class is found when it is named for every row whose probability reaches `threshold`. */
export interface ThresholdMetrics {
  readonly threshold: number;
  readonly precision: number;
  readonly recall: number;
}

/** A class with a smaller share of the training rows is seldom the most probable. */
const RARE_SHARE = 0.2;

/**
 * For each rare class, the threshold that names it about as often as it occurred in training, and null for the others.
 * The test labels take no part in that choice, so they judge it fairly.
 */
export function rareClassThresholds(
  trainingLabels: Uint8Array,
  labels: Uint8Array,
  probabilities: Float64Array,
): (ThresholdMetrics | null)[] {
  const classCount = probabilities.length / labels.length;
  const sizes = new Uint32Array(classCount);
  for (let row = 0; row < trainingLabels.length; row++) sizes[trainingLabels[row]!]!++;
  return Array.from(sizes, (size, label) => {
    const share = size / trainingLabels.length;
    if (size === 0 || share >= RARE_SHARE) return null;
    const own = new Float64Array(labels.length).map((_, row) => probabilities[row * classCount + label]!);
    const threshold = thresholdNaming(own, share * labels.length);
    let [hits, named, actual] = [0, 0, 0];
    for (let row = 0; row < labels.length; row++) {
      if (labels[row] === label) actual++;
      if (own[row]! < threshold) continue;
      named++;
      if (labels[row] === label) hits++;
    }
    return actual === 0 ? null : { threshold, precision: hits / named, recall: hits / actual };
  });
}

/** Rows of equal probability are named together, so the count can only come close to `wanted`. It is at least one. */
function thresholdNaming(probabilities: Float64Array, wanted: number): number {
  const falling = probabilities.toSorted().reverse();
  const reached = falling[Math.max(1, Math.round(wanted)) - 1]!;
  const [above, including] = [falling.indexOf(reached), falling.lastIndexOf(reached) + 1];
  return above > 0 && wanted - above < including - wanted ? falling[above - 1]! : reached;
}
