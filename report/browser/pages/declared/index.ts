import type { DeclaredChart, Page } from "../../../page-data.js";
import { card, emptyState } from "../../ui/card.js";
import { type Child, el, swatch } from "../../ui/dom.js";
import { row, type View } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { drawChart } from "./draw-chart.js";
import { fieldOf, type Row } from "./fields.js";
import { ownColourOf } from "./series-looks.js";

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
    draw: (width) => (chart.kind === "table" ? chartTable(chart) : drawChart(chart, width, { hasTips: true })),
  });
}

function chartTable(chart: DeclaredChart): HTMLElement {
  const columns = chart.dataset.columns.map((name) => {
    const field = fieldOf(chart, name);
    const colourOf = ownColourOf(chart, field);
    const cell = (row: Row): Child =>
      colourOf ? el("span", "named", swatch(colourOf(row)), field.text(row)) : field.text(row);
    return { title: field.label, isNumber: field.kind === "number", cell };
  });
  return table(chart.title, chart.dataset.rows, columns);
}
