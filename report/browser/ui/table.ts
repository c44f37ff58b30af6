import type { Dataset } from "../../page-data.js";
import { counted, NONE } from "../format.js";
import { type Child, el } from "./dom.js";

export interface Column<T> {
  readonly title: string;
  readonly cell: (row: T) => Child;
  readonly isNumber?: boolean;
  /** Left out on a narrow screen. */
  readonly isMinor?: boolean;
}

const MAX_RAW_ROWS = 2000;

export function table<T>(label: string, rows: readonly T[], columns: readonly Column<T>[]): HTMLElement {
  const classOf = ({ isNumber, isMinor }: Column<T>): string =>
    [isNumber && "number", isMinor && "minor"].filter(Boolean).join(" ");
  const head = columns.map((column) => el("th", { scope: "col", class: classOf(column) }, column.title));
  const body = rows.map((row) => el("tr", {}, ...columns.map((column) => el("td", classOf(column), column.cell(row)))));
  return scroller(label, el("table", {}, el("thead", {}, el("tr", {}, ...head)), el("tbody", {}, ...body)));
}

/** A box that scrolls, by keyboard too, when its content is wider than the screen. */
export function scroller(label: string, content: Node): HTMLElement {
  return el("div", { class: "scroller", tabindex: "0", role: "group", "aria-label": label }, content);
}

/** A query's rows as they are: the way to a chart's values without a pointer. */
export function rawTable(label: string, { columns, rows }: Dataset): Child[] {
  const shown = columns.map((title, at) => ({
    title,
    isNumber: rows.some((row) => typeof row[at] === "number"),
    cell: (row: Dataset["rows"][number]) => String(row[at] ?? NONE),
  }));
  return [
    table(label, rows.slice(0, MAX_RAW_ROWS), shown),
    rows.length > MAX_RAW_ROWS &&
      el("p", "note", `${counted(rows.length - MAX_RAW_ROWS, "more row")}. Run the SQL to get them all.`),
  ];
}
