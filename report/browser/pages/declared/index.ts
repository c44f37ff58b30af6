import type { DeclaredChart, Page } from "../../../page-data.js";
import { card, emptyState } from "../../ui/card.js";
import type { Child } from "../../ui/dom.js";
import { row, type View } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { fieldOf, fieldsOf } from "./fields.js";
import { heatmap } from "./heatmap.js";
import { seriesChart } from "./series-chart.js";

export function chartsView({ charts = [] }: Page): View {
  // Charts go two abreast, and a table takes a whole row.
  const rows: DeclaredChart[][] = [];
  for (const chart of charts) {
    const last = rows.at(-1);
    if (last?.length === 1 && ![chart, ...last].some(({ kind }) => kind === "table")) last.push(chart);
    else rows.push([chart]);
  }
  return {
    title: "Charts",
    content:
      charts.length > 0
        ? rows.map((each) => row(...each.map(chartCard)))
        : [emptyState("This pipeline declares no charts. List some made with `defineChart` under its `charts`.")],
  };
}

function chartCard(chart: DeclaredChart): HTMLElement {
  return card({
    title: chart.title,
    about: chart.description,
    data: [chart.dataset],
    empty:
      chart.dataset.rows.length === 0 &&
      "This chart's query gives no rows. `f1lake import PATH` or `f1lake run` loads the data.",
    draw: (width) => draw(chart, width),
  });
}

function draw(chart: DeclaredChart, width: number): Child | Child[] {
  if (chart.kind === "heatmap") return heatmap(width, chart, fieldsOf(chart));
  if (chart.kind !== "table") return seriesChart(width, chart, fieldsOf(chart));
  const fields = chart.dataset.columns.map((name) => fieldOf(chart, name));
  return table(
    chart.title,
    chart.dataset.rows,
    fields.map(({ label, kind, text }) => ({ title: label, isNumber: kind === "number", cell: text })),
  );
}
