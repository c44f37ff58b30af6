import type { Dataset } from "../../page-data.js";
import { distinct } from "../data.js";
import { joined, sentence } from "../format.js";
import type { Table } from "./csv.js";
import { type Child, el, fill, prose } from "./dom.js";
import { IMAGE_DRAWING_PX } from "./image.js";
import { notice } from "./layout.js";
import { sourcePanel } from "./sources.js";

export interface Card {
  readonly title: string;
  readonly about?: string | readonly Child[];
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
  /** Called again when the width changes or a control fires `change`, and for its image. */
  readonly draw: (width: number) => Child | Child[];
}

const MIN_WIDTH_PX = 240;

const drawers = new WeakMap<Element, () => void>();

/** Draws the cards under `root` whose width is new to them. */
export function drawCards(root: Element): void {
  for (const body of root.querySelectorAll(".drawing")) drawers.get(body)?.();
}

export function card({
  title,
  about = [],
  data = [],
  csv,
  doubt,
  empty,
  controls = [],
  legend,
  draw,
}: Card): HTMLElement {
  const datasets = (): readonly Dataset[] => (typeof data === "function" ? data() : data);
  const lead = typeof about === "string" ? prose(about) : about;
  const heading = el("div", {}, el("h2", {}, title), lead.some(Boolean) && !empty && el("p", "about", ...lead));
  const section = el("section", { class: "card", "aria-label": title });
  const notices = el("div", "notices");
  const warn = (): void => fill(notices, staleNotice(datasets()), doubt && !empty && notice(doubt));
  warn();
  if (empty) {
    fill(section, el("header", {}, heading), notices, emptyState(empty));
    return section;
  }
  const body = el("div", "drawing");
  const settings = el("div", "controls", ...controls);
  const drawing = (width: number): Child[] => [draw(width)].flat();
  const sources = sourcePanel({
    title,
    datasets,
    csv,
    picture: () => [
      el("header", {}, heading.cloneNode(true), el("p", "settings", inWords(settings))),
      notices,
      legend,
      ...drawing(IMAGE_DRAWING_PX),
    ],
  });
  let drawnWidth = 0;
  const redraw = (): void => {
    drawnWidth = body.clientWidth;
    fill(body, ...drawing(Math.max(MIN_WIDTH_PX, drawnWidth)));
  };
  drawers.set(body, () => body.clientWidth !== drawnWidth && redraw());
  section.addEventListener("change", () => {
    redraw();
    warn();
    sources.refresh();
  });
  fill(section, el("header", {}, heading, settings), notices, legend, body, sources.element);
  return section;
}

export function emptyState(text: string): HTMLElement {
  return el("p", "empty", el("span", {}, ...prose(text)));
}

function staleNotice(datasets: readonly Dataset[]): Child {
  const tables = distinct(datasets.flatMap(({ stale = [] }) => stale)).map((name) => `\`${name}\``);
  if (tables.length === 0) return false;
  return notice(`Stale: ${tables.join(" and ")} could not be brought up to date, so this may show old figures.`);
}

/** What the controls are set to, for an image, which has none. */
function inWords(controls: HTMLElement): string {
  const set = controls.querySelectorAll('.choice:not([hidden]) [aria-pressed="true"], option:checked');
  return joined(...[...set].map((each) => sentence(each.textContent ?? "")));
}
