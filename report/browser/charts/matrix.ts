import * as Plot from "@observablehq/plot";
import { inkOnShade, shades } from "../colour.js";
import { AXIS, type Drawing, fitted, plot, tip, widestText } from "./plot.js";

export interface MatrixCell {
  readonly column: string;
  readonly row: string;
  /** From 0 to 1. */
  readonly shade: number;
  readonly text: string;
  readonly tip: readonly string[];
}

export interface Matrix {
  readonly description: string;
  readonly cells: readonly MatrixCell[];
  readonly columns: readonly string[];
  readonly rows: readonly string[];
  readonly columnName?: (column: string) => string;
  /** These make the labels links. */
  readonly columnHref?: (column: string) => string | undefined;
  readonly rowHref?: (row: string) => string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly rowHeight?: number;
}

/** Shaded cells that show their values. It grows wider than `width` rather than become unreadable. */
export function matrix(width: number, options: Matrix): Drawing {
  const { cells, columns, rows, columnName = String, columnHref, rowHref, xLabel, yLabel, rowHeight = 30 } = options;
  const rowWidth = Math.min(widestText(rows), Math.max(110, width * 0.3));
  const rowName = (row: string): string => fitted(row, rowWidth);
  const leastCell = widestText(cells.map(({ text }) => text)) + 8;
  const cellWidth = Math.min(140, Math.max(leastCell, (width - rowWidth - 12) / columns.length));
  const nameWidth = Math.min(widestText(columns.map(columnName)), 130);
  const isTilted = nameWidth > cellWidth - 4;
  const marginRight = isTilted ? Math.max(0, nameWidth * 0.7 - cellWidth / 2) : 0;
  const marginTop = (isTilted ? nameWidth * 0.72 + 20 : 26) + (xLabel ? 20 : 0);
  const drawing = plot(
    options.description,
    Math.max(
      rowWidth + 12 + leastCell * columns.length + marginRight,
      Math.min(width, rowWidth + 12 + cellWidth * columns.length + marginRight),
    ),
    {
      height: marginTop + rows.length * rowHeight,
      marginTop,
      marginBottom: 0,
      marginLeft: rowWidth + 12,
      marginRight,
      padding: 0,
      x: { type: "band", domain: columns, label: xLabel ?? null },
      y: { type: "band", domain: rows },
      color: { type: "linear", domain: [0, 1], range: shades(), clamp: true },
      marks: [
        Plot.axisX({
          ...AXIS,
          anchor: "top",
          label: xLabel ?? null,
          labelAnchor: "center",
          labelOffset: marginTop - 4,
          tickRotate: isTilted ? -45 : 0,
          tickFormat: (column: string) => fitted(columnName(column), nameWidth),
          href: columnHref,
        }),
        Plot.axisY({ ...AXIS, label: yLabel ?? null, labelAnchor: "top", tickFormat: rowName, href: rowHref }),
        Plot.cell(cells, { x: "column", y: "row", fill: "shade", inset: 1, rx: 3 }),
        Plot.text(cells, {
          x: "column",
          y: "row",
          text: "text",
          fill: { value: ({ shade }: MatrixCell) => inkOnShade(shade), scale: null },
          className: "values",
        }),
        tip(cells, (cell) => cell.tip, { x: "column", y: "row" }),
      ],
    },
  );
  drawing.style.maxWidth = "none";
  return drawing;
}
