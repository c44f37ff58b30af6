/** An element, for the browser to build or a file to spell out. A string among its children is always text. */
export interface Markup {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (Markup | string)[];
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number>>;

export function node(tag: string, attributes: Attributes = {}, ...content: Content[]): Markup {
  const flat = (each: Content): (Markup | string)[] =>
    !each ? [] : typeof each === "string" || "tag" in each ? [each] : each.flatMap(flat);
  const spelled = Object.entries(attributes).map(([name, value]) => [
    name,
    typeof value === "number" ? String(Math.round(value * 10) / 10) : value,
  ]);
  return { tag, attributes: Object.fromEntries(spelled), children: flat(content) };
}

/** Valid as both HTML and XML. */
export function spellOut(markup: Markup | string): string {
  if (typeof markup === "string") {
    // XML has no way to write most control characters.
    return markup.replace(/[\p{Cc}\ufffe\uffff]/gu, " ").replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  }
  const { tag, attributes, children } = markup;
  const spelled = Object.entries(attributes).map(([name, value]) => ` ${name}="${spellOut(value)}"`);
  return `<${tag}${spelled.join("")}>${children.map(spellOut).join("")}</${tag}>`;
}
