import { type Markup, node } from "../../picture/markup.js";
import { ON_PAPER } from "../../picture/paper.js";

const COLOURS = new Map([
  ...Object.entries(ON_PAPER).map(([name, colour]) => [`var(--${name})`, colour] as const),
  ["currentColor", ON_PAPER.muted],
]);
const GEOMETRY = /^(d|transform|[cr]?[xy][12]?|width|height)$/;

/** A drawing as a group that needs no style sheet. This does for a file what charts.css does on the page. */
export function onPaper(drawing: Element, y: number): Markup {
  return node(
    "g",
    { transform: `translate(0 ${y})`, fill: ON_PAPER.muted, "text-anchor": "middle" },
    childrenOf(drawing),
  );
}

function childrenOf(parent: Element): (Markup | string)[] {
  return [...parent.childNodes].flatMap((child): (Markup | string)[] => {
    if (child.nodeType !== child.ELEMENT_NODE) return [child.textContent ?? ""];
    const element = child as Element;
    const tag = element.localName;
    return tag === "style" ? [] : [{ tag, attributes: attributesOf(element), children: childrenOf(element) }];
  });
}

function attributesOf(element: Element): Record<string, string> {
  const attributes = [...element.attributes].map(({ name, value }) => [
    name,
    GEOMETRY.test(name) ? value.replace(/(\.\d\d)\d+(?![\de])/g, "$1") : (COLOURS.get(value) ?? value),
  ]);
  const isGrid = element.getAttribute("aria-label")?.endsWith("grid");
  return { ...Object.fromEntries(attributes), ...(isGrid && { stroke: ON_PAPER.line, "stroke-opacity": "1" }) };
}
