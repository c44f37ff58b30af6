import type { Random } from "../../common/random.js";
import { type FrameColumn, type Rows, shares, sum } from "../data/frame.js";
import { poisson } from "../data/sampling.js";
import { scoreCount, toOutputs } from "../scores.js";
import type { SettingsOf } from "../settings.js";
import { type Binning, type TreeData, toBins } from "./bins.js";
import { Grower, type Targets } from "./grower.js";
import { addLeafValues, type Tree } from "./tree.js";

export interface TreeModel {
  readonly form: "trees";
  readonly inputs: readonly Binning[];
  readonly trees: readonly Tree[];
  /** Boosting's starting scores, to which the trees add in turn. Without them the trees are averaged. */
  readonly baseScores?: readonly number[];
  readonly importance: readonly number[];
}

export function fitTree(data: TreeData, settings: SettingsOf<"tree">, random: Random): TreeModel {
  const grower = averagingGrower(data, { ...settings, featureShare: 1 }, random);
  return modelOf(data, grower, [grower.grow(targetsOf(data, data.weights))]);
}

/** Yields the model after each further tree, or round of boosting, without end. */
export type Growth = Generator<TreeModel, never>;

/** The bootstrap is Poisson, as in Spark MLlib, so a row of weight three is drawn like three rows. */
export function* growForest(data: TreeData, settings: SettingsOf<"forest">, random: Random): Growth {
  const grower = averagingGrower(data, settings, random);
  const draws = new Float64Array(data.weights.length);
  const trees: Tree[] = [];
  for (;;) {
    for (let row = 0; row < draws.length; row++) draws[row] = poisson(data.weights[row]!, random);
    if (!draws.some((count) => count > 0)) continue;
    trees.push(grower.grow(targetsOf(data, draws)));
    yield modelOf(data, grower, trees);
  }
}

/**
 * Newton boosting on log loss, or for a number on squared error. `minLeaf` and `regularisation` are in units of the
 * loss's second derivative, as in XGBoost.
 */
export function* growBoosting(data: TreeData, settings: SettingsOf<"boosting">, random: Random): Growth {
  const { labels, values, weights, classCount } = data;
  const outputs = scoreCount(classCount);
  const options = { ...settings, slotCount: 1, damping: settings.regularisation, shrinkage: settings.learningRate };
  const grower = new Grower(data, options, random);
  const baseScores = priorScores(data);
  const scores = startingScores(baseScores, labels.length);
  const targets = { slots: new Uint8Array(labels.length), amounts: weights.slice(), masses: weights.slice() };
  const trees: Tree[] = [];
  for (;;) {
    const predictions = toOutputs(scores, classCount);
    for (let output = 0; output < outputs; output++) {
      const label = outputs === 1 ? 1 : output;
      for (let row = 0; row < labels.length; row++) {
        if (values) {
          targets.amounts[row] = weights[row]! * (values[row]! - predictions[row]!);
          continue;
        }
        const probability = predictions[row * classCount + label]!;
        targets.amounts[row] = weights[row]! * ((labels[row] === label ? 1 : 0) - probability);
        targets.masses[row] = weights[row]! * Math.max(probability * (1 - probability), 1e-12);
      }
      trees.push(grower.grow(targets));
      addLeafValues(trees.at(-1)!, data.bins, scores, outputs, output);
    }
    yield { ...modelOf(data, grower, trees), baseScores };
  }
}

export function predictTrees(
  model: TreeModel,
  classCount: number,
  features: readonly FrameColumn[],
  rows: Rows,
): Float64Array {
  const { inputs, trees, baseScores } = model;
  const bins = inputs.map((binning) => toBins(binning, features, rows));
  if (baseScores) {
    const scores = startingScores(baseScores, rows.length);
    for (const [at, tree] of trees.entries())
      addLeafValues(tree, bins, scores, baseScores.length, at % baseScores.length);
    return toOutputs(scores, classCount);
  }
  const totals = new Float64Array(rows.length * classCount);
  for (const tree of trees) addLeafValues(tree, bins, totals, classCount, 0);
  for (let at = 0; at < totals.length; at++) totals[at]! /= trees.length;
  return totals;
}

function averagingGrower(data: TreeData, settings: Omit<SettingsOf<"forest">, "trees">, random: Random): Grower {
  return new Grower(data, { ...settings, slotCount: data.classCount, damping: 0, shrinkage: 1 }, random);
}

/** With the numbers as amounts, a leaf's value is their mean and a split's gain is the fall in squared error. */
function targetsOf({ labels, values }: TreeData, masses: Float64Array): Targets {
  return { slots: labels, amounts: values ? masses.map((mass, row) => mass * values[row]!) : masses, masses };
}

function modelOf(data: TreeData, grower: Grower, trees: readonly Tree[]): TreeModel {
  return { form: "trees", inputs: data.binnings, trees: [...trees], importance: shares(grower.gains) };
}

function priorScores(data: TreeData): number[] {
  const { labels, values, weights, classCount } = data;
  if (values) return [sum(targetsOf(data, weights).amounts) / sum(weights)];
  const totals = new Float64Array(classCount);
  for (let row = 0; row < labels.length; row++) totals[labels[row]!]! += weights[row]!;
  const logs = shares(totals).map((share) => Math.log(Math.max(share, 1e-12)));
  return classCount === 2 ? [logs[1]! - logs[0]!] : logs;
}

function startingScores(baseScores: readonly number[], rowCount: number): Float64Array {
  return new Float64Array(rowCount * baseScores.length).map((_, at) => baseScores[at % baseScores.length]!);
}
