import type { Dataset } from "../../page-data.js";

/** When a query's rows are from, as far as it shows. */
export interface Period {
  readonly seasons: readonly string[];
  readonly races: readonly string[];
  readonly meetings: readonly string[];
  readonly sessions: readonly string[];
}

const YEAR = /^(19|20)\d\d/;
const KEY = /^\d{1,9}$/;

export function periodOf(dataset: Dataset): Period {
  const shown = (column: string, form: RegExp): string[] => [
    ...new Set(valuesOf(dataset, column).flatMap((value) => form.exec(value)?.[0] ?? [])),
  ];
  return {
    seasons: shown("season|year|race_ref|race_date|session_start", YEAR),
    races: shown("race_ref", /^\d{4}-\d\d$/),
    meetings: shown("meeting_key", KEY),
    sessions: shown("session_key", KEY),
  };
}

/** The values of the columns that `names` matches or, without such a column, those that the query's text asks for. */
function valuesOf({ sql, columns, rows }: Dataset, names: string): string[] {
  const isNamed = new RegExp(`^(${names})$`, "i");
  const held = columns.flatMap((column, at) => (isNamed.test(column) ? rows.map((row) => String(row[at])) : []));
  if (held.length > 0) return held;
  const filters = new RegExp(
    `\\b(?:${names})\\s*(?:=\\s*([\\d'-]+)|in\\s*\\(([\\d'\\s,-]+)\\)|between\\s+\\d+\\s+and\\s+(\\d+))`,
    "gi",
  );
  return [...sql.matchAll(filters)].flatMap(
    ([, one, several, last]) => (one ?? several ?? last)?.match(/[\d-]+/g) ?? [],
  );
}
