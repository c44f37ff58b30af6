import { literal } from "../../../common/sql-text.js";

/**
 * What no single cell can tell: `1,234` and `05/04/2009` each have two readings. The reader settles these for a whole
 * column and stores the result on each Bronze row, so that Silver stays a pure function of Bronze.
 * Keys are column names, `<column> years from`, or null words.
 */
export type Notation = Record<string, Habit | number>;
export type Habit = "decimal comma" | "day first" | "month first" | "serial" | "null";

/** No value, in any column. */
export const NULL_MARKS = ["", "\\N", "\\\\N", "NULL", "#N/A"];
/** No value in a number or date. In text only when the file uses them so: NA is also Namibia, and None a nickname. */
export const NULL_WORDS = ["NA", "N/A", "n/a", "NaN", "nan", "NaT", "None", "null", "Null", "nil", "<NA>"];
/** No value in a number or date, but never in text. */
export const NULL_DASHES = ["-", "--", "–", "—", "?", "."];

/** What a spreadsheet writes where a formula failed, a column was too narrow, or (LibreOffice) `Err:502`. */
export const SPREADSHEET_ERROR = "#(DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|#{3,})|Err:\\d{3}";

export function yearsFromKey(field: string): string {
  return `${field} years from`;
}

/** SQL: the Bronze row's file has this habit in this column. Null, not false, for a plain file. */
export function hasHabit(field: string, habit: Habit): string {
  return `contains(raw.file_notation, ${literal(`"${field}":"${habit}"`)})`;
}

/** SQL: the first year of the century in which this column's two-digit years fall, or null. */
export function yearsFrom(field: string): string {
  return `try_cast(regexp_extract(raw.file_notation, ${literal(`"${yearsFromKey(field)}":(\\d+)`)}, 1) as integer)`;
}
