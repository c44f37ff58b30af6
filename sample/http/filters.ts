import { unescape as percentDecoded } from "node:querystring";
import { DAY } from "../clock.js";
import { remember } from "../lists.js";
import type { Row } from "../openf1/row.js";

type Operator = "=" | ">" | ">=" | "<" | "<=";

interface Condition {
  readonly operator: Operator;
  readonly value: string | number | boolean;
  readonly isDate: boolean;
}

const DATE = /^\d{4}-\d\d-\d\d(?<time>[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(?<zone>Z|[+-]\d\d:\d\d)?)?$/;
const TEXT_FIELDS = ["gmt_offset", "team_colour"];

/** OpenF1's query language. Fields are ANDed; conditions on one field are ORed, after bounds pair into ranges. */
export class Filter {
  /** For each field its alternatives, each a list of conditions that must all hold. */
  readonly #fields = new Map<string, Condition[][]>();

  /** `latest` gives the value that the word stands for, by field. */
  constructor(query: string, latest: Readonly<Record<string, number | undefined>> = {}) {
    const conditions = new Map<string, Condition[]>();
    for (const part of query.split("&").filter(Boolean)) {
      // Like OpenF1, this looks for the operator after decoding, so `date%3E%3D=V` compares with the text "=V".
      const text = percentDecoded(part.replaceAll("+", " "));
      const [, field = text, operator = "=", value = ""] = /^(.*?)(>=|<=|>|<|=)(.*)$/s.exec(text) ?? [];
      const meant = value === "latest" ? String(latest[field] ?? value) : value;
      remember(conditions, field, () => []).push(conditionOf(field, operator as Operator, meant));
    }
    for (const [field, all] of conditions) this.#fields.set(field, alternativesOf(all));
  }

  allows(field: string, value: unknown): boolean {
    return this.#fields.get(field)?.some((all) => all.every((condition) => holds(condition, value))) ?? true;
  }

  keep(rows: Row[]): Row[] {
    const fields = [...this.#fields.keys()];
    return rows.filter((row) => fields.every((field) => this.allows(field, row[field])));
  }
}

function conditionOf(field: string, operator: Operator, text: string): Condition {
  const plain = (value: Condition["value"]): Condition => ({ operator, value, isDate: false });
  if (TEXT_FIELDS.includes(field)) return plain(text);
  if (/^(true|false)$/i.test(text)) return plain(text.toLowerCase() === "true");
  if (/^-?\d+(\.\d+)?$/.test(text)) return plain(Number(text));
  const repaired = text.replace(/(?<=T[\d:.]+) (?=\d\d:\d\d$)/, "+");
  const date = DATE.exec(repaired)?.groups;
  if (!date) return plain(text);
  if (date.time) return { operator, value: Date.parse(date.zone ? repaired : `${repaired}Z`), isDate: true };
  // A date alone is the whole day.
  const endsDay = operator === ">" || operator === "<=";
  return { operator, value: Date.parse(repaired) + (endsDay ? DAY - 1 : 0), isDate: true };
}

/** A lower bound pairs with the next upper bound above it. A reversed pair stays apart, and so matches nearly everything. */
function alternativesOf(conditions: readonly Condition[]): Condition[][] {
  const bounds = conditions
    .filter(({ operator }) => operator !== "=")
    .sort((a, b) => Number(a.value) - Number(b.value) || b.operator.charCodeAt(0) - a.operator.charCodeAt(0));
  const alternatives = conditions.filter(({ operator }) => operator === "=").map((condition) => [condition]);
  for (let bound = bounds.shift(); bound; bound = bounds.shift()) {
    const opensRange = bound.operator.startsWith(">") && bounds[0]?.operator.startsWith("<");
    alternatives.push([bound, ...bounds.splice(0, opensRange ? 1 : 0)]);
  }
  return alternatives;
}

function holds({ operator, value, isDate }: Condition, cell: unknown): boolean {
  const isDateCell = typeof cell === "string" && DATE.test(cell);
  if (isDate !== isDateCell) return false;
  const actual = (isDateCell ? Date.parse(cell) : cell) as Condition["value"];
  if (typeof actual !== typeof value) return false;
  if (actual === value) return operator.endsWith("=");
  return operator.startsWith(">") ? actual > value : operator.startsWith("<") && actual < value;
}
