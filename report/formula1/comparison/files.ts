// A comparison as one file that needs no other, and runs no script.

import { type Markup, node, spellOut } from "../../picture/markup.js";
import { FONT, ON_PAPER } from "../../picture/paper.js";
import type { Comparison } from "./compare-laps.js";
import { drawComparison, THEMED } from "./drawing.js";
import { type SummaryTable, summarise } from "./summary.js";

export interface Captions {
  readonly title: string;
  readonly credit: string;
}

const WIDTH_PX = 1120;
const NARROW_PX = 360;
const MARGIN_PX = 24;

const STYLE = `
:root { ${Object.entries(ON_PAPER)
  .map(([name, colour]) => `--${name}: ${colour};`)
  .join(" ")} color-scheme: light dark }
@media (prefers-color-scheme: dark) { :root { --ink: #eceef1; --muted: #9ba3af; --line: #2a2e36; --surface: #181b20 } }
body { max-width: ${WIDTH_PX}px; margin: 24px auto; padding: 0 14px; background: var(--surface); color: var(--ink);
  font: 14px/1.5 ${FONT}; font-variant-numeric: tabular-nums; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 22px }
svg { width: 100%; height: auto }
.narrow { display: none }
@media (max-width: 700px) { .wide { display: none } .narrow { display: block } body { font-size: 12px } }
.tables { display: flex; flex-wrap: wrap; align-items: start; gap: 24px 48px; margin: 24px 0 }
table { border-collapse: collapse }
caption { font-weight: 600; text-align: left }
th, td { padding: 3px 6px; border-bottom: 1px solid var(--line); text-align: right }
th, footer { color: var(--muted); font-size: 12px; font-weight: 400 }`;

export function comparisonPage(comparison: Comparison, { title, credit }: Captions): string {
  const { verdict, tables, notes } = summarise(comparison);
  const body = node(
    "body",
    {},
    node("h1", {}, title),
    node("p", {}, verdict),
    node("div", { class: "wide" }, drawComparison(comparison, WIDTH_PX, THEMED)),
    node("div", { class: "narrow" }, drawComparison(comparison, NARROW_PX, THEMED)),
    node("div", { class: "tables" }, tables.map(tableOf)),
    node(
      "footer",
      {},
      [...notes, credit].map((note) => node("p", {}, note)),
    ),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${spellOut(node("title", {}, `${comparison.labels.join(" against ")}: ${title}`))}
<style>${STYLE}
</style>
</head>
${spellOut(body)}
</html>
`;
}

function tableOf({ title, head, rows }: SummaryTable): Markup {
  const line = (tag: string, cells: readonly string[]): Markup =>
    node("tr", {}, ...cells.map((cell) => node(tag, {}, cell)));
  return node("table", {}, node("caption", {}, title), line("th", head), ...rows.map((row) => line("td", row)));
}

export function comparisonPicture(comparison: Comparison, { title, credit }: Captions): string {
  const { verdict, notes } = summarise(comparison);
  const drawing = drawComparison(comparison, WIDTH_PX, ON_PAPER, `${title}. ${verdict}`);
  const footnotes = [...notes, credit];
  const yOf = (line: number): number => Number(drawing.attributes.height) + 18 + line * 16;
  const [width, height] = [WIDTH_PX + 2 * MARGIN_PX, yOf(footnotes.length - 1) + 2 * MARGIN_PX];
  const picture = node(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT },
    node("rect", { width, height, fill: ON_PAPER.surface }),
    node(
      "g",
      { transform: `translate(${MARGIN_PX} ${MARGIN_PX})`, "font-size": 11, fill: ON_PAPER.muted },
      drawing,
      footnotes.map((note, line) => node("text", { y: yOf(line) }, note)),
    ),
  );
  return `${spellOut(picture)}\n`;
}
