import type { Value } from "./values.js";

/** `raw` leaves text exactly as stored. */
export function csvCell(value: Value, raw: boolean): string {
  if (value === null) return "";
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  const stored = typeof value === "string" ? value : JSON.stringify(value);
  const text = raw ? stored : defuse(stored);
  return text === "" || /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A spreadsheet runs a cell that starts like a formula, also after a semicolon where that is the separator. */
function defuse(text: string): string {
  if (/^[+-]?\d+(\.\d+)?$/.test(text)) return text;
  return text.replace(/^(?=[\t\r])|(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}
