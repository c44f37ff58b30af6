import type * as Plot from "@observablehq/plot";
import type { Cell, ColumnKind, DeclaredChart } from "../../../page-data.js";
import { tip } from "../../charts/plot.js";
import { columnLabel, NONE, oneLine } from "../../format.js";
import { distinct } from "../../lists.js";
import { numberNotation, type ScaleChoices, timeNotation } from "./notation.js";

export type Row = readonly Cell[];

/** One column of a declared chart's query. */
export interface Field {
  readonly name: string;
  readonly label: string;
  readonly kind: ColumnKind;
  /** 1 is the best, so it belongs on top. */
  readonly isPlace: boolean;
  /** The value to place on a continuous scale, or null where there is none. Times are milliseconds. */
  amount(row: Row): number | null;
  /** An amount as it is written. */
  write(amount: number): string;
  /** The value as it is written, which is also its category. */
  text(row: Row): string;
  /** Every category: text in the order of the rows, and numbers and times in their own. */
  categories(): string[];
  /** A scale that suits the column, with about this many ticks. */
  scale(ticks: number, options?: ScaleChoices): Plot.ScaleOptions;
  /** The room that the scale's ticks need at the side. */
  readonly margin: number;
  /** The value on that scale. */
  position(row: Row): number | string | null;
}

export function fieldOf(
  { dataset: { columns, rows }, columnKinds, measures, labels }: DeclaredChart,
  name: string,
): Field {
  const at = columns.indexOf(name);
  const [kind = "text", measure = null] = [columnKinds[at], measures[at]];
  const isClock = measure === "clock_s" || measure === "clock_ms";
  const given = labels && Object.hasOwn(labels, name) ? labels[name] : undefined;
  const label = oneLine(given ?? (isClock ? columnLabel(name).replace(/ \(m?s\)$/, "") : columnLabel(name)));
  const amount = (row: Row): number | null => {
    const value = kind === "time" ? Date.parse(String(row[at])) : Number(row[at] ?? Number.NaN);
    return kind !== "text" && Number.isFinite(value) ? value : null;
  };
  const amounts = rows.flatMap((row) => amount(row) ?? []);
  const notation = kind === "time" ? timeNotation(amounts) : numberNotation(amounts, name, measure);
  const text = (row: Row): string => {
    const [value = null, known] = [row[at], amount(row)];
    // A number comes as text when it has more digits than JavaScript holds.
    if (known !== null && (kind === "time" || typeof value === "number")) return notation.write(known);
    return value === null ? NONE : oneLine(String(value));
  };
  const inOrder = (a: Row, b: Row): number => (amount(a) ?? Number.MAX_VALUE) - (amount(b) ?? Number.MAX_VALUE);
  const categories = (): string[] => distinct(rows.toSorted(inOrder).map(text));
  return {
    name,
    label,
    kind,
    isPlace: measure === "place",
    amount,
    write: notation.write,
    text,
    categories,
    scale: (ticks, options = {}) =>
      kind === "text"
        ? { label, type: "point", domain: categories() }
        : {
            label: options.isLog ? `${label}, logarithmic` : label,
            ...notation.scale(Math.max(2, Math.floor(ticks)), options),
          },
    margin: notation.margin,
    position: kind === "text" ? text : amount,
  };
}

/** The columns that a chart names. */
export interface Fields {
  readonly x: Field;
  readonly y: Field;
  readonly colour?: Field;
  /** The tooltip, or nothing in a picture. */
  tips(rows: readonly Row[], position: Plot.TipOptions, pointer?: typeof Plot.pointer): Plot.Markish;
}

export function fieldsOf(chart: DeclaredChart, hasTips: boolean): Fields {
  const told = hasTips ? chart.dataset.columns.slice(0, 10).map((name) => fieldOf(chart, name)) : [];
  const describe = (row: Row): string[] => told.map((field) => `${field.label}: ${field.text(row)}`);
  return {
    x: fieldOf(chart, chart.x ?? ""),
    y: fieldOf(chart, chart.y ?? ""),
    colour: chart.colour ? fieldOf(chart, chart.colour) : undefined,
    tips: (rows, position, pointer) => (hasTips ? tip(rows, describe, position, pointer) : null),
  };
}
