import { sum } from "./data/frame.js";

export interface ClassMetrics {
  readonly rows: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  /** This class against the rest. Null unless both are present. */
  readonly roc_auc: number | null;
}

/** Precision, recall, F1 and AUC are means over the classes, weighted by their rows. */
export interface Metrics extends ClassMetrics {
  readonly accuracy: number;
  readonly log_loss: number;
  /** The share of chance's errors that are avoided, where chance guesses each class as often as it occurs. */
  readonly huberty_index: number | null;
  /** The accuracy of always naming the largest class. */
  readonly majority_share: number;
  readonly byClass: readonly ClassMetrics[];
  /** Rows by actual class, then predicted class. */
  readonly confusion: readonly (readonly number[])[];
}

const SMALLEST_PROBABILITY = 1e-15;

/** `probabilities` holds one for each class, row after row. The predicted class is the most probable. */
export function measure(labels: Uint8Array, probabilities: Float64Array): Metrics {
  const rows = labels.length;
  const classCount = probabilities.length / rows;
  const confusion = Array.from({ length: classCount }, () => new Array<number>(classCount).fill(0));
  let loss = 0;
  for (let row = 0, start = 0; row < rows; row++, start += classCount) {
    let predicted = 0;
    for (let label = 1; label < classCount; label++) {
      if (probabilities[start + label]! > probabilities[start + predicted]!) predicted = label;
    }
    confusion[labels[row]!]![predicted]!++;
    loss -= Math.log(Math.max(probabilities[start + labels[row]!]!, SMALLEST_PROBABILITY));
  }
  const byClass = confusion.map((actual, label): ClassMetrics => {
    const [hits, size, named] = [actual[label]!, sum(actual), sum(confusion.map((each) => each[label]!))];
    return {
      rows: size,
      precision: hits / (named || 1),
      recall: hits / (size || 1),
      f1: (2 * hits) / (size + named || 1),
      roc_auc: size > 0 && size < rows ? rocAuc(labels, probabilities, label, size) : null,
    };
  });
  const weighted = (name: keyof ClassMetrics): number =>
    sum(byClass.map((each) => (each[name] ?? 0) * each.rows)) / rows;
  const accuracy = sum(confusion.map((actual, label) => actual[label]!)) / rows;
  const chance = weighted("rows") / rows;
  return {
    rows,
    accuracy,
    precision: weighted("precision"),
    recall: weighted("recall"),
    f1: weighted("f1"),
    roc_auc: chance < 1 ? weighted("roc_auc") : null,
    log_loss: loss / rows,
    huberty_index: chance < 1 ? (accuracy - chance) / (1 - chance) : null,
    majority_share: Math.max(...byClass.map((each) => each.rows)) / rows,
    byClass,
    confusion,
  };
}

/** How often a row of the class outranks a row of another, with ties as half. */
function rocAuc(labels: Uint8Array, probabilities: Float64Array, label: number, size: number): number {
  const classCount = probabilities.length / labels.length;
  const [own, others] = [new Float64Array(size), new Float64Array(labels.length - size)];
  for (let row = 0, ownCount = 0; row < labels.length; row++) {
    if (labels[row] === label) own[ownCount++] = probabilities[row * classCount + label]!;
    else others[row - ownCount] = probabilities[row * classCount + label]!;
  }
  others.sort();
  let [wins, below, notAbove] = [0, 0, 0];
  for (const probability of own.sort()) {
    while (below < others.length && others[below]! < probability) below++;
    while (notAbove < others.length && others[notAbove]! <= probability) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (own.length * others.length);
}
