import { UsageError } from "../../common/errors.js";
import { grouped, printable } from "../../common/wording.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { MAX_CHART_ROWS, problemWith } from "../define-chart.js";
import type { DeclaredChart } from "../page-data.js";
import type { ChartStyle } from "./chart-style.js";
import { type Column, columnsOf } from "./columns.js";

/** Past this a browser is slow, and nobody can read the result. */
const MAX_BARS_OR_LINES_OF_TABLE = 1000;

/** Checks that the rows suit the chart, and adds the colours that the pipeline has for them. */
export async function completeChart(
  reader: LakeReader,
  chart: DeclaredChart,
  style?: ChartStyle,
): Promise<DeclaredChart> {
  const columns = columnsOf(chart);
  const problem = problemWithRows(chart, columns);
  if (problem)
    throw new UsageError(printable(`${chart.title ? `Chart "${chart.title}"` : "Cannot draw the chart"}: ${problem}`));
  for (const column of colouredColumns(chart, columns)) {
    const colours = (await style?.coloursOf(reader, chart.dataset, column)) ?? [];
    if (colours.length > 0) return { ...chart, ownColours: { column, colours } };
  }
  return chart;
}

function problemWithRows(chart: DeclaredChart, columns: readonly Column[]): string | undefined {
  const { kind, x, y, colour, logScale, dataset } = chart;
  const names = dataset.columns.join(", ");
  const missing = [x, y, colour].find((name) => name && !dataset.columns.includes(name));
  if (missing) return `its query has no column ${missing}, only ${names}.`;
  const unfit = problemWith(chart);
  if (unfit) return `${unfit}. Its query has ${names}.`;
  const limit = kind === "bar" || kind === "table" ? MAX_BARS_OR_LINES_OF_TABLE : MAX_CHART_ROWS;
  if (dataset.rows.length > limit) {
    return `a ${kind} chart takes at most ${grouped(limit)} rows. Aggregate or limit them in its query.`;
  }
  const isNumber = (wanted?: string): boolean => columns.some(({ name, kind }) => name === wanted && kind === "number");
  const remedy = "must be a column of numbers. Choose another, or cast it.";
  if (kind === "bar") return isNumber(x) || isNumber(y) ? undefined : `x or y ${remedy}`;
  if (kind === "heatmap") return isNumber(colour) ? undefined : `colour ${remedy}`;
  return (kind === "line" || logScale) && !isNumber(y) ? `y ${remedy}` : undefined;
}

/** The series or, without any, whatever names a bar, a dot or a table's row. */
function colouredColumns({ kind, x, y, colour }: DeclaredChart, columns: readonly Column[]): string[] {
  if (kind === "heatmap") return [];
  const texts = columns.filter((column) => column.kind === "text").map(({ name }) => name);
  if (kind === "table") return texts.slice(0, 3);
  if (colour) return [colour];
  return kind === "line" ? [] : texts.filter((name) => name === x || name === y);
}
