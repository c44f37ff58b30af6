import { counted, NONE } from "../format.js";
import type { Table } from "./csv.js";
import { type Child, el, svg } from "./dom.js";

export interface Column<T> {
  readonly title: string;
  readonly cell: (row: T) => Child;
  readonly isNumber?: boolean;
  /** Left out on a narrow screen. */
  readonly isMinor?: boolean;
  /** Names the row, and stays in view as the table scrolls. By default it is the first column of text. */
  readonly isLabel?: boolean;
}

const MAX_RAW_ROWS = 2000;

export function table<T>(label: string, rows: readonly T[], columns: readonly Column<T>[]): HTMLElement {
  const rowLabel =
    columns.find(({ isLabel }) => isLabel) ?? columns.find((each) => !each.isNumber && !each.isMinor) ?? columns[0];
  const classOf = (column: Column<T>): string =>
    [column.isNumber && "number", column.isMinor && "minor", column === rowLabel && "row-label"]
      .filter(Boolean)
      .join(" ");
  const head = columns.map((column) => el("th", { scope: "col", class: classOf(column) }, column.title));
  const body = rows.map((row) => el("tr", {}, ...columns.map((column) => el("td", classOf(column), column.cell(row)))));
  return scroller(label, el("table", {}, el("thead", {}, el("tr", {}, ...head)), el("tbody", {}, ...body)));
}

/** A box that scrolls, by keyboard too, when its content is wider than the screen. */
export function scroller(label: string, content: Element): HTMLElement {
  const attributes = { class: "scroller", tabindex: "0", role: "group", "aria-label": label };
  const box = el("div", attributes, content instanceof SVGSVGElement ? withLabelsPinned(content) : content);
  box.addEventListener("scroll", () => box.classList.toggle("scrolled", box.scrollLeft > 0));
  return box;
}

/** Moves a plot's row labels to a layer of their own, since nothing inside an SVG can stick. */
function withLabelsPinned(plot: SVGSVGElement): Element {
  const labels = plot.querySelector<SVGGElement>('[aria-label="y-axis tick label"]');
  const width = labels?.querySelector("text")?.transform.baseVal[0]?.matrix.e;
  if (!labels || !width) return plot;
  const size = { width: String(width), height: plot.getAttribute("height") ?? undefined };
  const layer = svg(
    "svg",
    { class: "plot row-label", fill: "currentColor", ...size, style: `margin-right: -${width}px` },
    labels,
  );
  return el("div", "pinned-plot", layer, plot);
}

/** A query's rows as they are: the way to a chart's values without a pointer. */
export function rawTable(label: string, { columns, rows }: Table): Child[] {
  const shown = columns.map((title, at) => ({
    title,
    isNumber: rows.some((row) => typeof row[at] === "number"),
    cell: (row: Table["rows"][number]) => String(row[at] ?? NONE),
  }));
  return [
    table(label, rows.slice(0, MAX_RAW_ROWS), shown),
    rows.length > MAX_RAW_ROWS &&
      el("p", "note", `${counted(rows.length - MAX_RAW_ROWS, "more row")}. The SQL gives them all.`),
  ];
}
