import type { Series } from "../charts/series.js";
import { button, el, swatch } from "./dom.js";

/** A control, and what it is set to. Each fires `change`, on which its card draws again. */
export interface Control<T> {
  readonly element: HTMLElement;
  readonly value: T;
}

/** Has the card around `element` draw again. */
export function announce(element: HTMLElement): void {
  element.dispatchEvent(new Event("change", { bubbles: true }));
}

/** One of a few. With a single option there is nothing to choose, and it stays hidden. */
export function choice<T extends string>(label: string, options: readonly T[], initial = options[0]): Control<T> {
  const control = { element: el("div", { class: "choice", role: "group", "aria-label": label }), value: initial as T };
  const buttons = options.map((option) =>
    button(
      { "aria-pressed": String(option === initial) },
      () => {
        control.value = option;
        for (const [at, each] of buttons.entries()) each.setAttribute("aria-pressed", String(options[at] === option));
        announce(control.element);
      },
      option,
    ),
  );
  control.element.append(...buttons);
  control.element.hidden = options.length < 2;
  return control;
}

/** The legend of a chart, whose entries switch their series off and on. `series` is in order of merit. */
export function seriesPicker(series: readonly Series[], initialCount = series.length): Control<ReadonlySet<Series>> {
  const value = new Set(series.slice(0, initialCount));
  const element = el("div", { class: "picker", role: "group", "aria-label": "Shown on the chart" });
  const chips = series.map((each) =>
    button(
      { class: "chip", title: each.name },
      () => {
        if (!value.delete(each)) value.add(each);
        update();
      },
      swatch(each.colour, each.isSecond ? "dashed" : "line"),
      each.label,
    ),
  );
  const update = (): void => {
    for (const [at, each] of series.entries()) chips[at]?.setAttribute("aria-pressed", String(value.has(each)));
    announce(element);
  };
  const preset = (name: string, count: number): HTMLElement =>
    button(
      "link",
      () => {
        value.clear();
        for (const each of series.slice(0, count)) value.add(each);
        update();
      },
      name,
    );
  const presets = [preset("All", series.length), series.length > 5 && preset("Top 5", 5), preset("None", 0)];
  element.append(...chips, el("span", "presets", ...presets));
  update();
  return { element, value };
}

export function select(
  label: string,
  options: readonly (readonly [value: string, text: string])[],
  current: string,
  onChange?: (value: string) => void,
): HTMLSelectElement {
  const element = el(
    "select",
    { "aria-label": label },
    ...options.map(([value, text]) => el("option", { value }, text)),
  );
  element.value = current;
  element.addEventListener("change", () => onChange?.(element.value));
  return element;
}

export function legend(entries: readonly (readonly [mark: Node, text: string])[]): HTMLElement {
  return el("p", "legend", ...entries.map(([mark, text]) => el("span", {}, mark, text)));
}
