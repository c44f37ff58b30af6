import { UsageError } from "../../common/errors.js";
import { printable } from "../../common/wording.js";
import { type Column, columnsOf, countDistinct, repeats } from "../charts/columns.js";
import type { DeclaredChart } from "../page-data.js";

/** A picture cannot scroll. */
const MOST_LINES = 100;
const MOST_COLUMNS = 20;

/** Refuses what a page could show but a picture cannot, and warns of what would mislead. */
export function checkPicture(chart: DeclaredChart, warn?: (text: string) => void): void {
  const { kind, logScale, dataset } = chart;
  const columns = columnsOf(chart);
  const [x, y, colour] = [chart.x, chart.y, chart.colour].map((wanted) => columns.find(({ name }) => name === wanted));
  if (dataset.rows.length === 0) refuse("its query gives no rows. Check its filters, and that the lake has the data.");
  if (kind === "table" || !x || !y) {
    if (dataset.rows.length <= MOST_LINES && columns.length <= MOST_COLUMNS) return;
    refuse(`a table takes at most ${MOST_LINES} rows and ${MOST_COLUMNS} columns. Select fewer, or name x and y.`);
  }
  const isListed = y.kind === "text" || (kind === "bar" && y.kind === "time");
  if (isListed && countDistinct(y) > MOST_LINES) {
    refuse(
      `at most ${MOST_LINES} names fit down the side, and ${y.name} has ${countDistinct(y)}. Limit its query's rows.`,
    );
  }
  const measured = kind === "heatmap" && colour ? colour : y;
  const needed = [...new Set([x, y, measured])].filter((column) => column.kind !== "text");
  const hasValue = (column: Column, at: number): boolean => {
    const value = column.values[at];
    const amount = column.kind === "time" ? Date.parse(String(value)) : Number(value ?? Number.NaN);
    return Number.isFinite(amount) && (!logScale || column !== measured || amount > 0);
  };
  if (!dataset.rows.some((_, at) => needed.every((column) => hasValue(column, at)))) {
    const names = needed.map(({ name }) => name).join(" and ");
    refuse(`no row has a value for ${names}${logScale ? " that a logarithmic scale can show" : ""}. Check its query.`);
  }
  if (kind === "line" && repeats(x, colour)) {
    warn?.(
      `A line has several rows for one ${x.name}, so it zigzags. Filter or aggregate them, or split them by colour.`,
    );
  }
  if (kind === "heatmap" && repeats(x, y))
    warn?.("Several rows share a cell, and only the last shows. Aggregate them.");
}

function refuse(problem: string): never {
  throw new UsageError(`Cannot draw the chart: ${printable(problem)}`);
}
