import type { Names } from "./csv.js";
import { type Child, el, prose, swatch } from "./dom.js";
import { doubtMark } from "./doubt.js";

export interface View {
  readonly title: string;
  /** A line above the title. */
  readonly context?: Child | Child[];
  /** Its lasting address, such as `race/9839`, if it can be opened by one that means "the latest". */
  readonly address?: string;
  /** The report has no such page, so the frame offers the search. */
  readonly isMissing?: boolean;
  /** Begins the names of its cards' files, where other pages have the same title. */
  readonly fileName?: string;
  /** Names for the keys in its cards' rows. */
  readonly names?: readonly Names[];
  readonly controls?: readonly Child[];
  readonly content: readonly Child[];
}

export interface Figure {
  readonly label: string;
  readonly value: Child | Child[];
  readonly detail?: Child | Child[];
  /** Why the value is disputed or partial. */
  readonly doubt?: string | false | null;
  readonly colour?: string;
}

/** A row of headline figures, without those that cannot be given. */
export function figures(...all: (Figure | false | undefined)[]): Child {
  const items = all.map(
    (figure) =>
      figure &&
      el(
        "div",
        {},
        el("dt", {}, figure.label),
        el(
          "dd",
          "value",
          figure.colour && swatch(figure.colour),
          el("span", {}, ...[figure.value].flat(), doubtMark(figure.doubt)),
        ),
        el("dd", "detail", ...[figure.detail].flat()),
      ),
  );
  return items.some(Boolean) && el("dl", "figures", ...items);
}

export function notice(text: string, kind: "warning" | "problem" = "warning"): HTMLElement {
  return el("p", `notice ${kind}`, ...prose(text));
}

/** Cards side by side where there is room. A single one takes the whole row. */
export function row(...cards: Child[]): HTMLElement {
  return el("div", "row", ...cards);
}

export function named(colour: string, ...name: Child[]): HTMLElement {
  return el("span", "named", swatch(colour), ...name);
}

export function pill(text: string, kind: "good" | "warning" | "problem"): HTMLElement {
  return el("span", `pill ${kind}`, text);
}

export function go(route: string): void {
  location.hash = `#/${route}`;
}
