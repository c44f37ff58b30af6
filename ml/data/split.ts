import type { Random } from "../../common/random.js";
import { type Rows, rowsWhere, valuesAt } from "./frame.js";
import { shuffle } from "./sampling.js";

export interface Split {
  readonly train: Rows;
  readonly test: Rows;
}

/** Holds out the same share of every class. A class's last row stays in training. */
export function randomSplit(rows: Rows, labels: Uint8Array, testShare: number, random: Random): Split {
  const isHeldOut = new Uint8Array(labels.length);
  for (const members of rowsByClass(rows, labels)) {
    const count = Math.min(Math.round(members.length * testShare), members.length - 1);
    for (const row of shuffle(members, random, count).subarray(0, count)) isHeldOut[row] = 1;
  }
  return splitBy(rows, (row) => isHeldOut[row] === 1);
}

/** Stratified k-fold: each row is tested once. */
export function randomFolds(rows: Rows, labels: Uint8Array, count: number, random: Random): Split[] {
  const foldOf = new Uint8Array(labels.length);
  let dealt = 0;
  for (const members of rowsByClass(rows, labels)) {
    for (const row of shuffle(members, random)) foldOf[row] = dealt++ % count;
  }
  return Array.from({ length: count }, (_, fold) => splitBy(rows, (row) => foldOf[row] === fold)).filter(isUsable);
}

/** Holds out the latest rows. Rows of the same time stay on one side. */
export function timeSplit(rows: Rows, times: Float32Array, testShare: number): Split {
  const [start] = timesAt(rows, times, [1 - testShare]);
  return splitBy(rows, (row) => times[row]! >= start!);
}

/** Cuts time into `count + 1` stretches and tests each after the first on all that came before it. */
export function timeFolds(rows: Rows, times: Float32Array, count: number): Split[] {
  const places = Array.from({ length: count }, (_, fold) => (fold + 1) / (count + 1));
  const starts = timesAt(rows, times, places);
  return starts
    .map((start, fold) => {
      const known = rowsWhere(rows, (row) => times[row]! < (starts[fold + 1] ?? Infinity));
      return splitBy(known, (row) => times[row]! >= start);
    })
    .filter(isUsable);
}

export function rowsByClass(rows: Rows, labels: Uint8Array): Rows[] {
  const left = new Uint32Array(256);
  for (let place = 0; place < rows.length; place++) left[labels[rows[place]!]!]!++;
  const members = Array.from(left, (count) => new Uint32Array(count));
  for (let place = rows.length - 1; place >= 0; place--) {
    const label = labels[rows[place]!]!;
    members[label]![--left[label]!] = rows[place]!;
  }
  return members.filter((each) => each.length > 0);
}

function timesAt(rows: Rows, times: Float32Array, places: readonly number[]): number[] {
  const sorted = valuesAt(times, rows).sort();
  return places.map((place) => sorted[Math.min(Math.round(place * sorted.length), sorted.length - 1)]!);
}

function splitBy(rows: Rows, isTest: (row: number) => boolean): Split {
  return { train: rowsWhere(rows, (row) => !isTest(row)), test: rowsWhere(rows, isTest) };
}

export function isUsable({ train, test }: Split): boolean {
  return train.length > 0 && test.length > 0;
}
