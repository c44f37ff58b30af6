import type { Dataset } from "../../page-data.js";
import type { Table } from "./csv.js";
import { button, type Child, el, fill, prose } from "./dom.js";
import { rawTable } from "./table.js";

export interface Card {
  readonly title: string;
  readonly about?: string;
  /** The queries behind it. A function when a control chooses among them. */
  readonly data?: readonly Dataset[] | (() => readonly Dataset[]);
  /** What its CSV holds, if not the first of `data`. */
  readonly csv?: () => Table;
  /** Why figures in the drawing are disputed or partial, where a `doubtMark` cannot stand beside them. */
  readonly doubt?: string | false | null;
  /** Shown in place of everything else when there is nothing to draw. It names the command that would fill it. */
  readonly empty?: string | false;
  /** Beside the title. */
  readonly controls?: readonly Child[];
  /** Between the title and the drawing. */
  readonly legend?: Child;
  /** Called again when the width changes or a control fires `change`. */
  readonly draw: (width: number) => Child | Child[];
}

const MIN_WIDTH_PX = 240;

const drawers = new WeakMap<Element, () => void>();

/** Draws the cards under `root` whose width is new to them. */
export function drawCards(root: Element): void {
  for (const body of root.querySelectorAll(".drawing")) drawers.get(body)?.();
}

export function card({ title, about, data = [], doubt, empty, controls = [], legend, draw }: Card): HTMLElement {
  const heading = el("div", {}, el("h2", {}, title), about && !empty && el("p", "about", ...prose(about)));
  const section = el("section", { class: "card", "aria-label": title });
  if (empty) {
    fill(section, el("header", {}, heading), emptyState(empty));
    return section;
  }
  const body = el("div", "drawing");
  const sources = sourcePanel(title, () => (typeof data === "function" ? data() : data));
  let drawnWidth = 0;
  const redraw = (): void => {
    drawnWidth = body.clientWidth;
    fill(body, ...[draw(Math.max(MIN_WIDTH_PX, drawnWidth))].flat());
  };
  drawers.set(body, () => body.clientWidth !== drawnWidth && redraw());
  section.addEventListener("change", () => {
    redraw();
    sources.refresh();
  });
  const hasData = typeof data === "function" || data.length > 0;
  fill(
    section,
    el("header", {}, heading, el("div", "controls", ...controls)),
    doubt && el("p", "notice", ...prose(doubt)),
    legend,
    body,
    hasData && sources.element,
  );
  return section;
}

export function emptyState(text: string): HTMLElement {
  return el("p", "empty", el("span", {}, ...prose(text)));
}

function sourcePanel(title: string, datasets: () => readonly Dataset[]): { element: HTMLElement; refresh(): void } {
  const views: Record<string, (dataset: Dataset) => Child[]> = {
    SQL: ({ sql }) => [el("pre", { tabindex: "0" }, el("code", {}, sql))],
    Data: (dataset) => rawTable(`Rows of ${title}`, dataset),
  };
  const panel = el("div", "source");
  let open: string | undefined;
  const refresh = (): void => {
    for (const each of buttons) each.setAttribute("aria-expanded", String(each.textContent === open));
    fill(panel, ...datasets().flatMap((dataset) => views[open ?? ""]?.(dataset) ?? []));
  };
  const buttons = Object.keys(views).map((name) =>
    button(
      { class: "link", "aria-expanded": "false" },
      () => {
        open = open === name ? undefined : name;
        refresh();
      },
      name,
    ),
  );
  return { element: el("div", "sources", el("div", {}, ...buttons), panel), refresh };
}
