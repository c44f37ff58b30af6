import { type Dataset, type FrameColumn, labelsOf, type Rows, sum } from "./frame.js";
import { fitLevels, levelIndexes, quantile, sortedValues, summarySample } from "./summaries.js";

export interface Selection {
  /** A feature stays only if its correlation with the label is above this. */
  readonly minCorrelation: number;
  /** Of two features correlated above this, only the one closer to the label stays. 0.9 by default. */
  readonly maxPairCorrelation?: number;
}

export interface FeatureCorrelation {
  readonly feature: string;
  readonly correlation: number;
  /** The other feature that it is most correlated with, and how much. */
  readonly closest: { readonly feature: string; readonly correlation: number } | null;
  readonly droppedBecause: string | null;
}

/** Numbers centred and of unit length, or group numbers with the size of each group. */
type Variable = { readonly unit: Float64Array } | Groups;
type Groups = { readonly groups: Uint8Array; readonly sizes: Float64Array };

/**
 * Each feature's correlation with the label, strongest first, and what `selection` makes of it. Categories have no
 * order, so the measure is Pearson's r without its sign for two numbers, the correlation ratio for a number and a
 * category, and Cramér's V for two categories. All run from 0 to 1, and they agree where a category has two values.
 */
export function correlationReport(data: Dataset, trainingRows: Rows, selection?: Selection): FeatureCorrelation[] {
  const rows = summarySample(trainingRows);
  const label = data.values
    ? variableOf({ kind: "number", name: "label", values: data.values }, rows)
    : grouped(labelsOf(data, rows));
  const ranked = data.features
    .map((column) => {
      const variable = variableOf(column, rows);
      return { feature: column.name, variable, correlation: association(variable, label) };
    })
    .sort((a, b) => b.correlation - a.correlation);
  const withStronger = ranked.map((a, rank) => ranked.slice(0, rank).map((b) => association(a.variable, b.variable)));
  const report: FeatureCorrelation[] = [];
  for (const [rank, { feature, correlation }] of ranked.entries()) {
    const others = ranked
      .map((other, at) => ({
        at,
        feature: other.feature,
        correlation: withStronger[rank]![at] ?? withStronger[at]![rank]!,
      }))
      .filter(({ at }) => at !== rank)
      .sort((a, b) => b.correlation - a.correlation);
    const rival = others.find(({ at }) => report[at]?.droppedBecause === null);
    const closest = others[0] ? { feature: others[0].feature, correlation: others[0].correlation } : null;
    report.push({
      feature,
      correlation,
      closest,
      droppedBecause: selection ? fault(correlation, rival, selection) : null,
    });
  }
  return report;
}

function fault(
  correlation: number,
  rival: { feature: string; correlation: number } | undefined,
  { minCorrelation, maxPairCorrelation = 0.9 }: Selection,
): string | null {
  if (correlation <= minCorrelation) return `correlation with the label is not above ${minCorrelation}`;
  if (!rival || rival.correlation <= maxPairCorrelation) return null;
  return `correlation of ${rival.correlation.toFixed(2)} with the stronger ${rival.feature}`;
}

function variableOf(column: FrameColumn, rows: Rows): Variable {
  if (column.kind === "category") {
    const indexes = levelIndexes(column, fitLevels(column, rows));
    return grouped(new Uint8Array(rows.length).map((_, place) => indexes[column.codes[rows[place]!]!]!));
  }
  const median = quantile(sortedValues(column, rows), 0.5);
  const filled = new Float64Array(rows.length).map((_, place) => {
    const value = column.values[rows[place]!]!;
    return Number.isNaN(value) ? 0 : value - median;
  });
  const mean = sum(filled) / filled.length;
  const length = Math.sqrt(sum(filled.map((value) => (value - mean) ** 2))) || 1;
  return { unit: filled.map((value) => (value - mean) / length) };
}

function grouped(groups: Uint8Array): Groups {
  const sizes = new Float64Array(256);
  for (const group of groups) sizes[group]!++;
  return { groups, sizes: sizes.subarray(0, sizes.findLastIndex((size) => size > 0) + 1) };
}

function association(a: Variable, b: Variable): number {
  if ("unit" in a) return Math.min(1, "unit" in b ? pearson(a.unit, b.unit) : correlationRatio(a.unit, b));
  return Math.min(1, "unit" in b ? correlationRatio(b.unit, a) : cramersV(a, b));
}

function pearson(a: Float64Array, b: Float64Array): number {
  let product = 0;
  for (let row = 0; row < a.length; row++) product += a[row]! * b[row]!;
  return Math.abs(product);
}

function correlationRatio(unit: Float64Array, { groups, sizes }: Groups): number {
  const totals = new Float64Array(sizes.length);
  for (let row = 0; row < unit.length; row++) totals[groups[row]!]! += unit[row]!;
  return Math.sqrt(sum(totals.map((total, group) => total ** 2 / (sizes[group] || 1))));
}

function cramersV(a: Groups, b: Groups): number {
  const freedom = Math.min(...[a, b].map(({ sizes }) => sizes.filter((size) => size > 0).length)) - 1;
  if (freedom < 1) return 0;
  const width = b.sizes.length;
  const cells = new Float64Array(a.sizes.length * width);
  for (let row = 0; row < a.groups.length; row++) cells[a.groups[row]! * width + b.groups[row]!]!++;
  const fit = cells.map((count, at) => count && count ** 2 / (a.sizes[Math.floor(at / width)]! * b.sizes[at % width]!));
  return Math.sqrt(Math.max(0, sum(fit) - 1) / freedom);
}
