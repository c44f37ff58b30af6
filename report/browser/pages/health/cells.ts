import { el } from "../../ui/dom.js";
import { pill } from "../../ui/layout.js";

export function allClear(text: string): HTMLElement {
  return el("p", "clear", pill("All clear", "good"), text);
}

export function inTable(text: string, tableName: string): HTMLElement {
  return el("div", "stacked", text, el("small", {}, tableName));
}
