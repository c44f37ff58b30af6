import type { DeclaredChart } from "../../../page-data.js";
import { barChart } from "./bar-chart.js";
import { dotChart } from "./dot-chart.js";
import { fieldsOf } from "./fields.js";
import { heatmap } from "./heatmap.js";
import { lineChart } from "./line-chart.js";

/** Any kind but a table, as SVG elements to stack: its key, if it needs one, and the drawing. */
export function drawChart(chart: DeclaredChart, width: number, { hasTips }: { hasTips: boolean }): Element[] {
  const { kind } = chart;
  const draw = kind === "bar" ? barChart : kind === "line" ? lineChart : kind === "dots" ? dotChart : heatmap;
  return draw(width, chart, fieldsOf(chart, hasTips));
}
