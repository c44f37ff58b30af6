export type Child = Node | string | false | null | undefined;
type Attributes = Readonly<Record<string, string | undefined>>;

/** Strings become text nodes, never markup: this is what keeps the sources' text inert. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, typeof attributes === "string" ? { class: attributes || undefined } : attributes);
  fill(element, ...children);
  return element;
}

export function svg(tag: string, attributes: Attributes, ...children: Node[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(attributes: Attributes | string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = el("button", attributes, ...children);
  element.type = "button";
  element.addEventListener("click", onClick);
  return element;
}

/** Text in which `backticks` mark commands. A command breaks between its words, never inside a flag. */
export function prose(text: string): Child[] {
  const words = (command: string): Child[] =>
    command.split(/( )/).map((word) => (word === " " ? word : el("span", {}, word)));
  return text.split("`").map((part, at) => (at % 2 === 1 ? el("code", {}, ...words(part)) : part));
}

/** As `join`, for links, and without the parts that are missing. */
export function separated(parts: readonly (Child | Child[])[], separator = ", "): Child[] {
  return parts.filter(Boolean).flatMap((part, at) => (at > 0 ? [separator, part] : [part]).flat());
}

export function swatch(colour: string, shape: "bar" | "box" | "line" | "dashed" = "bar"): HTMLElement {
  const element = el("i", `swatch ${shape}`);
  element.style.color = colour;
  return element;
}

function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(name, value);
}
