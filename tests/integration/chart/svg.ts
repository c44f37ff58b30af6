import { DOMParser } from "linkedom";

/** A picture's parts, by the labels that Plot gives them. */
export function readSvg(svg) {
  const document = new DOMParser().parseFromString(String(svg), "image/svg+xml");
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (part = "") => all(`${part && `[aria-label="${part}"]`} text`).map((text) => text.textContent);
  const inherited = (element, name) => element.closest(`[${name}]`)?.getAttribute(name);
  return { all, texts, inherited };
}
