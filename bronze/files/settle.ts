import { literalList, quoteName } from "../../common/sql-text.js";
import type { CellKind } from "../../schemas/declare/files/file-table.js";
import { type Notation, NULL_WORDS } from "../../schemas/declare/files/notation.js";
import { settleDates } from "./settle-dates.js";
import { settleNumbers } from "./settle-numbers.js";
import type { StagedCells } from "./staged-cells.js";

/** Works out the file's habits from all its rows, and refuses a column that has two readings. */
export async function settleNotation(cells: StagedCells): Promise<Notation> {
  const fields = Object.entries(cells.table.fields);
  const ofKind = (...kinds: CellKind[]): string[] =>
    fields.filter(([, { kind }]) => kinds.includes(kind)).map(([name]) => name);
  const numbers = [...new Set([...ofKind("integer", "number"), ...(cells.settledNumbers ?? [])])];
  const dates = ofKind("date", "timestamp");
  const texts = ofKind("text");
  const nullable = fields.map(([name]) => name).filter((name) => cells.table.nullWordsInText || !texts.includes(name));
  const mayGroupByPoints = cells.options.decimal === "comma" || (cells.separator ?? ",") !== ",";

  // One cheap pass shows which columns need a closer look. For a plain file it is the only one.
  const signs = await cells.db.row<Record<"numbers" | "dates" | "words", (boolean | null)[]>>(`select
    ${anyRow(numbers, (cell) => `contains(${cell}, ',')${mayGroupByPoints ? ` or ${cell} like '%.___'` : ""}`)} as numbers,
    ${anyRow(dates, (cell) => `${cell} <> '\\N' and ${cell} not like '____-__-__%'`)} as dates,
    ${anyRow(nullable, (cell) => `(${cell} >= '<' or ${cell} < '!') and list_contains(${literalList(NULL_WORDS)}, trim(${cell}))`)} as words
    from ${cells.from}`);
  const spelledDates = dates.filter((_, index) => signs.dates[index]);
  const withWords = texts.length > 0 ? nullable.filter((_, index) => signs.words[index]) : [];
  return {
    ...(await settleNumbers(cells, signs.numbers.includes(true) ? numbers : [])),
    ...(await settleDates(cells, spelledDates)),
    ...(await settleNullWords(cells, withWords)),
  };
}

function anyRow(names: readonly string[], condition: (cell: string) => string): string {
  return `[${names.map((name) => `bool_or(case when ${condition(quoteName(name))} then true end)`).join(", ")}]`;
}

async function settleNullWords({ db, from }: StagedCells, names: readonly string[]): Promise<Notation> {
  if (names.length === 0) return {};
  const used = await db.rows<{ word: string }>(`select distinct word
    from (select unnest([${names.map((name) => `trim(${quoteName(name)})`).join(", ")}]) as word from ${from})
    where list_contains(${literalList(NULL_WORDS)}, word) order by word`);
  return Object.fromEntries(used.map(({ word }) => [word, "null"]));
}
