import { choose, chosen, slug } from "../../address.js";
import { number } from "../../format.js";
import { button, type Child, el, fill } from "../../ui/dom.js";
import { type Column, table } from "../../ui/table.js";
import { type Span, years } from "./wording.js";

/** A few more rows than the limit take less room than a button for them. */
const SLACK_ROWS = 3;

/** A table that shows its first rows until the reader asks for all, which the address then keeps. */
export function longTable<T>(
  label: string,
  rows: readonly T[],
  columns: readonly Column<T>[],
  limit = 12,
): HTMLElement {
  const name = `all-${slug(label)}`;
  if (rows.length <= limit + SLACK_ROWS || chosen(name)) return table(label, rows, columns);
  const showAll = (): void => {
    choose(name, "yes");
    fill(box, table(label, rows, columns));
    // The button is gone, so the keyboard goes on from the first new row.
    box.querySelector<HTMLElement>(`tbody tr:nth-child(${limit + 1}) a`)?.focus({ preventScroll: true });
  };
  const more = button("show-all", showAll, `Show all ${number(rows.length)}`);
  const box = el("div", {}, table(label, rows.slice(0, limit), columns), more);
  return box;
}

/** A zero is quiet, so that wins stand out. An unknown count is a dash. */
export function tally<Key extends string>(
  title: string,
  key: Key,
  isMinor = false,
): Column<Readonly<Record<Key, number | null>>> {
  return { title, isNumber: true, isMinor, cell: (row) => el("span", row[key] ? "" : "muted", number(row[key])) };
}

export const YEARS: Column<Span> = { title: "Years", isMinor: true, cell: years };

/** A cell that may take several lines, with `aside` beneath it on a phone, whose table has no column for that. */
export function wrapped(content: Child | Child[], aside?: Child): HTMLElement {
  return el("div", "wrapped", ...[content].flat(), aside && el("small", "aside", aside));
}

/** A figure beside a bar that is filled to `fraction`. */
export function metered(text: string, fraction: number | null): HTMLElement {
  const bar = el("i");
  bar.style.setProperty("--share", `${100 * (fraction ?? 0)}%`);
  return el("span", "metered", el("span", {}, text), fraction !== null && bar);
}
