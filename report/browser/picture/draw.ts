// The entry of the bundle that draws a chart without a browser.
import type { DeclaredChart } from "../../page-data.js";
import { type Markup, node, spellOut } from "../../picture/markup.js";
import { FONT, ON_PAPER } from "../../picture/paper.js";
import type { DrawPicture, Provenance } from "../../picture/request.js";
import { FONT_PX, measureWith, textWidth } from "../charts/plot.js";
import { oneLine, shortened } from "../format.js";
import { total } from "../lists.js";
import { drawChart } from "../pages/declared/draw-chart.js";
import { fieldOf } from "../pages/declared/fields.js";
import { onPaper } from "./on-paper.js";
import { drawTable } from "./table.js";

const WIDTH_PX = 744;
/** With the margins and a PNG's zoom, 1,200 pixels. */
const LEAST_WIDTH_PX = 544;
const MARGIN_PX = 28;
const LONGEST_CAPTION = 600;
const FICTIONAL = "Fictional data: f1lake's sample, in which every driver, team, circuit and result is made up.";

export const drawPicture: DrawPicture = (given, provenance, widths) => {
  measureWith((text) => total([...text].map((character) => widths[character] ?? 1)) * FONT_PX);
  const chart = { ...given, title: oneLine(given.title) || titleFor(given) };
  const parts =
    chart.kind === "table" ? [drawTable(chart, LEAST_WIDTH_PX)] : drawChart(chart, WIDTH_PX, { hasTips: false });
  const width = Math.ceil(Math.max(LEAST_WIDTH_PX, Number(parts.at(-1)?.getAttribute("width"))));

  const content: Markup[] = [];
  let y = 0;
  const write = (text: string, size: number, attributes: Record<string, string>): void => {
    for (const line of wrapped(shortened(oneLine(text), LONGEST_CAPTION), (width * FONT_PX) / size)) {
      content.push(node("text", { y: y + size, "font-size": size, ...attributes }, line));
      y += Math.round(size * 1.4);
    }
  };
  write(chart.title, 20, { fill: ON_PAPER.ink, "font-weight": "600" });
  write(chart.description ?? "", 13, { fill: ON_PAPER.muted });
  y += 14;
  for (const part of parts) {
    content.push(onPaper(part, y));
    y += Math.ceil(Number(part.getAttribute("height"))) + 8;
  }
  y += 8;
  if (provenance.isSample) write(FICTIONAL, 11, { fill: ON_PAPER.ink, "font-weight": "600" });
  else write(creditLine(provenance), 10, { fill: ON_PAPER.muted });

  const size = { width: width + 2 * MARGIN_PX, height: y + 2 * MARGIN_PX - 12 };
  const picture = node(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", ...size, viewBox: `0 0 ${size.width} ${size.height}`, role: "img" },
    node("title", {}, chart.title),
    node("rect", { ...size, fill: ON_PAPER.surface }),
    node(
      "g",
      { transform: `translate(${MARGIN_PX} ${MARGIN_PX - 4})`, "font-family": FONT, "font-size": FONT_PX },
      content,
    ),
  );
  return `${spellOut(picture)}\n`;
};

function creditLine({ credits }: Provenance): string {
  return `${credits.length > 0 ? `Data: ${credits.join("; ")}. ` : ""}Drawn with f1lake.`;
}

/** Such as "Points by driver", for the column `driver_name`. A table's header says enough. */
function titleFor(chart: DeclaredChart): string {
  if (chart.kind === "table") return "";
  const [x, y, colour] = [
    fieldOf(chart, chart.x ?? ""),
    fieldOf(chart, chart.y ?? ""),
    fieldOf(chart, chart.colour ?? ""),
  ];
  const [measured, ...by] = chart.kind === "heatmap" ? [colour, y, x] : y.kind === "number" ? [y, x] : [x, y];
  // An abbreviation keeps its capitals.
  const inSentence = by.map(({ label }) =>
    label.replace(/^\p{Lu}(?=\p{Ll})/u, (initial) => initial.toLowerCase()).replace(/ (name|code|ref|number)$/, ""),
  );
  return `${measured?.label} by ${inSentence.join(" and ")}`;
}

/** Breaks between words, and inside one only if it is longer than a line. */
function wrapped(text: string, width: number): string[] {
  const pieces = text.split(/(?<= )/).flatMap((word) => (textWidth(word) > width ? [...word] : word));
  const lines = [""];
  for (const piece of pieces) {
    if (textWidth((lines.at(-1) + piece).trimEnd()) > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trimEnd()).filter(Boolean);
}
