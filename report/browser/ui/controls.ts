import { choose, follow, slug } from "../address.js";
import type { Series } from "../charts/series.js";
import { button, el, swatch } from "./dom.js";
import { chooseWhenTyped } from "./type-ahead.js";

/** A control, and what it is set to. Each fires `change`, on which its card draws again. */
export interface Control<T> {
  readonly element: HTMLElement;
  readonly value: T;
}

type Option = readonly [value: string, text: string];

const EVERY_SERIES = "all";
const NO_SERIES = "none";

/** Has the card around `element` draw again. */
export function announce(element: HTMLElement): void {
  element.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * One of a few, kept in the address under its label: controls of a page that share a label move together.
 * With a single option there is nothing to choose, and it stays hidden.
 */
export function choice<T extends string>(label: string, options: readonly T[], initial = options[0]): Control<T> {
  const control = { element: el("div", { class: "choice", role: "group", "aria-label": label }), value: initial as T };
  const buttons = options.map((option) => button({}, () => choose(slug(label), slug(option)), option));
  control.element.append(...buttons);
  control.element.hidden = options.length < 2;
  follow(control.element, slug(label), (wanted) => {
    control.value = options.find((option) => slug(option) === wanted) ?? (initial as T);
    for (const [at, each] of buttons.entries()) each.ariaPressed = String(options[at] === control.value);
    announce(control.element);
  });
  return control;
}

/** One of many, kept in the address as a `choice` is. */
export function menu(label: string, options: readonly Option[], initial: string): Control<string> {
  const element = select(label, options, initial, (value) => choose(slug(label), value));
  follow(element, slug(label), (wanted) => {
    const value = options.find(([each]) => each === wanted)?.[0] ?? initial;
    if (value === element.value) return;
    element.value = value;
    announce(element);
  });
  return {
    element,
    get value() {
      return element.value;
    },
  };
}

/**
 * The legend of a chart, whose entries switch their series off and on. `series` is in order of merit.
 * The address lists their labels under `name`, and every picker of that name shows the same ones.
 */
export function seriesPicker(
  series: readonly Series[],
  initialCount = series.length,
  name = "drivers",
): Control<ReadonlySet<Series>> {
  const value = new Set<Series>();
  const element = el("div", { class: "picker", role: "group", "aria-label": "Shown on the chart" });
  const idOf = ({ label }: Series): string => label.replaceAll(",", "");
  const show = (ids: readonly string[]): void => choose(name, ids.join(",") || NO_SERIES);
  // Those that only another chart of the page has stay chosen there.
  let elsewhere: string[] = [];
  const toggle = (toggled: Series): void =>
    show([...series.filter((each) => value.has(each) !== (each === toggled)).map(idOf), ...elsewhere]);
  const chips = series.map((each) =>
    button(
      { class: "chip", title: each.name },
      () => toggle(each),
      swatch(each.colour, each.isSecond ? "dashed" : "line"),
      each.label,
    ),
  );
  const presets = [
    button("link", () => show([EVERY_SERIES]), "All"),
    series.length > 5 && button("link", () => show(series.slice(0, 5).map(idOf)), "Top 5"),
    button("link", () => show([]), "None"),
  ];
  element.append(...chips, el("span", "presets", ...presets));
  follow(element, name, (wanted) => {
    const ids = wanted?.split(",") ?? series.slice(0, initialCount).map(idOf);
    elsewhere = ids.filter((id) => ![EVERY_SERIES, NO_SERIES, "", ...series.map(idOf)].includes(id));
    value.clear();
    for (const each of series) if (wanted === EVERY_SERIES || ids.includes(idOf(each))) value.add(each);
    for (const [at, each] of series.entries()) chips[at]?.setAttribute("aria-pressed", String(value.has(each)));
    announce(element);
  });
  return { element, value };
}

/** A list that the address does not keep, as one that leads to another page. */
export function select(
  label: string,
  options: readonly Option[],
  current: string,
  onChange?: (value: string) => void,
): HTMLSelectElement {
  const element = el(
    "select",
    { "aria-label": label },
    ...options.map(([value, text]) => el("option", { value }, text)),
  );
  element.value = current;
  chooseWhenTyped(element);
  element.addEventListener("change", () => onChange?.(element.value));
  return element;
}

export function legend(entries: readonly (readonly [mark: Node, text: string])[]): HTMLElement {
  return el("p", "legend", ...entries.map(([mark, text]) => el("span", {}, mark, text)));
}
