// A Kalman filter over named quantities.

/** Plain data, so that it can be saved as JSON. */
export interface Beliefs {
  readonly names: string[];
  readonly means: number[];
  readonly covariance: number[][];
}

/** The places in `names` of some quantities, standing for their sum. */
export type Terms = readonly number[];

export function noBeliefs(): Beliefs {
  return { names: [], means: [], covariance: [] };
}

/** Adds a quantity that is independent of the others, and gives its place. */
export function add({ names, means, covariance }: Beliefs, name: string, mean: number, variance: number): number {
  for (const row of covariance) row.push(0);
  covariance.push([...names.map(() => 0), variance]);
  means.push(mean);
  return names.push(name) - 1;
}

export function remove({ names, means, covariance }: Beliefs, at: number): void {
  for (const list of [names, means, covariance, ...covariance]) list.splice(at, 1);
}

export function meanOf({ means }: Beliefs, terms: Terms): number {
  return terms.reduce((total, at) => total + means[at]!, 0);
}

/** The covariance of several sums, each taken relative to the weighted mean of them all. Only differences are ever seen. */
export function relativeCovariance({ covariance }: Beliefs, sums: readonly Terms[], weights?: number[]): number[][] {
  const between = (left: Terms, right: Terms): number =>
    left.reduce((total, row) => right.reduce((more, column) => more + covariance[row]![column]!, total), 0);
  const average = (values: readonly number[]): number =>
    values.reduce((total, value, at) => total + value * (weights?.[at] ?? 1 / sums.length), 0);
  const plain = sums.map((left) => sums.map((right) => between(left, right)));
  const withMean = plain.map(average);
  const ofMean = average(withMean);
  return plain.map((row, left) => row.map((value, right) => value - withMean[left]! - withMean[right]! + ofMean));
}

/** Learns that the sum was measured as `value`, with an error of this variance. */
export function observe(beliefs: Beliefs, terms: Terms, value: number, variance: number): void {
  const { means, covariance } = beliefs;
  const size = means.length;
  const withSum = new Float64Array(size);
  for (const term of terms) for (let at = 0; at < size; at++) withSum[at]! += covariance[term]![at]!;
  const expectedError = terms.reduce((total, at) => total + withSum[at]!, variance);
  const surprise = value - meanOf(beliefs, terms);
  for (let at = 0; at < size; at++) {
    const gain = withSum[at]! / expectedError;
    if (gain === 0) continue;
    const row = covariance[at]!;
    means[at]! += gain * surprise;
    for (let other = 0; other < size; other++) row[other]! -= gain * withSum[other]!;
  }
}

/** Lets time pass: each quantity keeps a share of itself, and chance makes up its long-run spread. */
export function drift({ means, covariance }: Beliefs, kept: readonly number[], spreads: readonly number[]): void {
  covariance.forEach((row, at) => {
    means[at]! *= kept[at]!;
    for (let other = 0; other < row.length; other++) row[other]! *= kept[at]! * kept[other]!;
    row[at]! += (1 - kept[at]! ** 2) * spreads[at]! ** 2;
  });
}
