import type { DeclaredChart } from "../../page-data.js";
import { fitted, widestText } from "../charts/plot.js";
import { MUTED } from "../colour.js";
import { total } from "../lists.js";
import { fieldOf } from "../pages/declared/fields.js";
import { label } from "../pages/declared/key.js";
import { ownColourOf } from "../pages/declared/series-looks.js";
import { svg } from "../ui/dom.js";

const ROW_PX = 26;
const GAP_PX = 24;
const SWATCH_PX = 10;
const WIDEST_CELL_PX = 360;

/** At least `leastWidth` wide, and as much wider as its columns need. */
export function drawTable(chart: DeclaredChart, leastWidth: number): Element {
  const { rows } = chart.dataset;
  const columns = chart.dataset.columns.map((name) => {
    const field = fieldOf(chart, name);
    const texts = [field.label, ...rows.map(field.text)].map((text) => fitted(text, WIDEST_CELL_PX));
    const colourOf = ownColourOf(chart, field);
    const indent = colourOf ? SWATCH_PX : 0;
    return {
      isNumber: field.kind === "number",
      texts,
      colours: colourOf ? rows.map(colourOf) : [],
      indent,
      width: widestText(texts) + indent,
    };
  });
  const filled = total(columns.map((column) => column.width));
  const width = Math.max(leastWidth, filled + GAP_PX * (columns.length - 1));
  const gap = (width - filled) / Math.max(1, columns.length - 1);
  const cells = columns.flatMap(({ isNumber, texts, colours, indent, width }, at) => {
    const left = total(columns.slice(0, at).map((column) => column.width + gap));
    return [
      ...colours.map((fill, row) => svg("path", { d: `M${left} ${(row + 1.5) * ROW_PX - 6}h4v12h-4z`, fill })),
      ...texts.map((text, line) =>
        label(text, isNumber ? left + width : left + indent, (line + 0.5) * ROW_PX, {
          "text-anchor": isNumber ? "end" : "start",
          ...(line === 0 && { fill: MUTED, "font-weight": "600" }),
        }),
      ),
    ];
  });
  const rules = Array.from({ length: rows.length + 1 }, (_, line) => `M0 ${(line + 1) * ROW_PX}h${width}`);
  const size = { width: String(width), height: String((rows.length + 1) * ROW_PX) };
  return svg("svg", size, svg("path", { d: rules.join(""), stroke: "var(--line)" }), ...cells);
}
