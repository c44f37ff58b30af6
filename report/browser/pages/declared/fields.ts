import type * as Plot from "@observablehq/plot";
import type { Cell, ColumnKind, DeclaredChart } from "../../../page-data.js";
import { distinct, extent } from "../../data.js";
import { columnLabel, compact, instant, NONE, number } from "../../format.js";

export type Row = readonly Cell[];

/** One column of a declared chart's query. */
export interface Field {
  readonly label: string;
  readonly kind: ColumnKind;
  /** The value to place on a continuous scale, or null where there is none. Times are milliseconds. */
  amount(row: Row): number | null;
  /** The value as it is written, which is also its category. */
  text(row: Row): string;
  /** Every category, in the order of the rows. */
  categories(): string[];
  /** A scale that suits the column, for an axis of this many pixels. */
  scale(pixels: number): Plot.ScaleOptions;
  /** The value on that scale. */
  position(row: Row): number | string | null;
}

export function fieldOf({ dataset, columnKinds, labels }: DeclaredChart, name: string): Field {
  const at = dataset.columns.indexOf(name);
  const kind = columnKinds[at] ?? "text";
  const label = (labels && Object.hasOwn(labels, name) ? labels[name] : undefined) ?? columnLabel(name);
  const amount = (row: Row): number | null => {
    const value = kind === "time" ? Date.parse(String(row[at])) : Number(row[at] ?? Number.NaN);
    return Number.isFinite(value) ? value : null;
  };
  const amounts = kind === "number" ? dataset.rows.flatMap((row) => amount(row) ?? []) : [];
  const isWhole = amounts.every(Number.isInteger);
  const [low, high] = extent(amounts);
  // Years take no thousands separator.
  const isYear = isWhole && low >= 1800 && high <= 2200;
  const text = (row: Row): string => {
    const value = row[at] ?? null;
    if (value === null) return NONE;
    if (typeof value === "number") return isYear ? String(value) : number(value);
    return kind === "time" && /T\d\d:\d\d:00\.000Z$/.test(String(value)) ? instant(String(value)) : String(value);
  };
  const categories = (): string[] => distinct(dataset.rows.map(text));
  const tickFormat = (tick: number): string =>
    isWhole && !Number.isInteger(tick) ? "" : isYear ? String(tick) : compact(tick, high >= 10_000 ? 1000 : undefined);
  const scale = (pixels: number): Plot.ScaleOptions => {
    if (kind === "text") return { label, type: "point", domain: categories() };
    const ticks = Math.max(2, Math.floor(pixels / 80));
    return kind === "time" ? { label, type: "utc", ticks } : { label, type: "linear", ticks, tickFormat };
  };
  return { label, kind, amount, text, categories, scale, position: kind === "text" ? text : amount };
}

/** The columns that a chart names, and the lines of its tooltip. */
export interface Fields {
  readonly x: Field;
  readonly y: Field;
  readonly colour?: Field;
  describe(row: Row): string[];
}

export function fieldsOf(chart: DeclaredChart): Fields {
  const all = chart.dataset.columns.slice(0, 10).map((name) => fieldOf(chart, name));
  return {
    x: fieldOf(chart, chart.x ?? ""),
    y: fieldOf(chart, chart.y ?? ""),
    colour: chart.colour ? fieldOf(chart, chart.colour) : undefined,
    describe: (row) => all.map((field) => `${field.label}: ${field.text(row)}`),
  };
}
