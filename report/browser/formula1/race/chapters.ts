import { button, type Child, el } from "../../ui/dom.js";

/** A long page in named parts, with a row of buttons that lead to each, and then `elsewhere`. A part without cards is left out. */
export function chapters(
  parts: Readonly<Record<string, readonly Child[]>>,
  elsewhere: Child,
): { contents: HTMLElement; cards: Child[] } {
  const all = Object.entries(parts)
    .filter(([, cards]) => cards.some(Boolean))
    .map(([title, cards]) => ({ title, cards, heading: el("h2", { class: "chapter", tabindex: "-1" }, title) }));
  // They are not links, since the address after # names the page.
  const buttons = all.map(({ title, heading }) =>
    button(
      "chip",
      () => {
        heading.scrollIntoView();
        heading.focus({ preventScroll: true });
      },
      title,
    ),
  );
  return {
    contents: el("div", { class: "contents", role: "navigation", "aria-label": "On this page" }, ...buttons, elsewhere),
    cards: all.flatMap(({ heading, cards }) => [heading, ...cards]),
  };
}
