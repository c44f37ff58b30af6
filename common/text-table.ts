import stringWidth from "string-width";
import type { Row, Value } from "./values.js";
import { printable } from "./wording.js";

export function cellText(value: Value | undefined): string {
  if (value === null || value === undefined) return "";
  return printable(typeof value === "object" ? JSON.stringify(value) : String(value));
}

/** Aligned columns, sized on the rows it is first given so that any number more can follow. */
export class TextTable {
  private readonly columns: { width: number; isNumeric: boolean; decimals: number }[];

  constructor(
    private readonly names: readonly string[],
    sample: readonly (readonly Value[])[],
  ) {
    this.columns = names.map((name, at) => {
      const values = sample.map((row) => row[at] ?? null).filter((value) => value !== null);
      const isNumeric = values.length > 0 && values.every((value) => typeof value === "number");
      const decimals = isNumeric
        ? Math.max(...values.map((value) => /\.(\d{1,4})$/.exec(String(value))?.[1]?.length ?? 0))
        : 0;
      const widths = values.map((value) => stringWidth(padDecimals(value, decimals)));
      return { width: Math.max(stringWidth(printable(name)), ...widths), isNumeric, decimals };
    });
  }

  get widths(): number[] {
    return this.columns.map(({ width }) => width);
  }

  header(): string {
    return this.line(this.names) + this.line(this.columns.map(({ width }) => "-".repeat(width)));
  }

  line(row: readonly Value[]): string {
    const cells = this.columns.map(({ width, isNumeric, decimals }, at) => {
      const text = padDecimals(row[at], decimals);
      const padding = " ".repeat(Math.max(0, width - stringWidth(text)));
      return isNumeric ? padding + text : text + padding;
    });
    return `${cells.join("  ").trimEnd()}\n`;
  }
}

/** 88.8 beside 88.981 reads as 88.800. Digits are added, never taken away. */
function padDecimals(value: Value | undefined, decimals: number): string {
  const fixed = typeof value === "number" ? value.toFixed(decimals) : undefined;
  return fixed !== undefined && Number(fixed) === value ? fixed : cellText(value);
}

/** A few rows as aligned text, without a final line break. */
export function formatTable(rows: readonly Row[]): string {
  const names = Object.keys(rows[0] ?? {});
  const cells = rows.map((row) => names.map((name) => row[name] ?? null));
  const table = new TextTable(names, cells);
  return (table.header() + cells.map((row) => table.line(row)).join("")).trimEnd();
}
