import { literal, literalList, quoteName } from "../../../common/sql-text.js";
import { hasHabit, NULL_DASHES, NULL_MARKS, NULL_WORDS, yearsFrom } from "./notation.js";
import {
  asciiDigits,
  bind,
  ISO_INSTANT,
  padded,
  plainNumber,
  spelledDate,
  spelledTime,
  TIME_SUFFIX,
  tidy,
  zonedTime,
} from "./spellings.js";

const raw = (field: string): string => `raw.${quoteName(field)}`;
/** DuckDB turns a long `in` into a join, which it computes for every row even in a branch that few rows take. */
const isAnyOf = (value: string, words: readonly string[]): string => `list_contains(${literalList(words)}, ${value})`;
const LONGEST_MARK = Math.max(...NULL_MARKS.map((mark) => mark.length));
/** The two usual ways to write no value, tested first so that they never reach a slow branch. */
const plainlyEmpty = (field: string): string => `${raw(field)} is null or ${raw(field)} = '\\N'`;

function text(field: string): string {
  const cell = raw(field);
  const isTidy = `${cell} >= '!' and strlen(${cell}) = length(${cell}) and ${cell}[-1] >= '!'`;
  const unlessNull = (value: string): string => `case
    when strlen(${value}) <= ${LONGEST_MARK} and ${isAnyOf(value, NULL_MARKS)} then null
    when raw.file_notation is not null and contains(raw.file_notation, '"' || ${value} || '":"null"') then null
    else ${value} end`;
  return `case when ${plainlyEmpty(field)} then null when ${isTidy} then ${unlessNull(cell)}
    else ${bind("t", tidy(cell), unlessNull)} end`;
}

/** Tries the cell as it is, or with its decimal comma swapped, before the slow way that reads every spelling. */
function numeric(field: string, fits: (value: string) => string, type: string, asWritten = raw(field)): string {
  const comma = hasHabit(field, "decimal comma");
  const swapped = `replace(${asWritten}, ',', '.')`;
  const cast = (value: string): string => `try_cast(${value} as ${type})`;
  return `case when ${plainlyEmpty(field)} then null
    when (raw.file_notation is null or not ${comma}) and ${fits(asWritten)} then ${cast(asWritten)}
    when ${comma} and not contains(${asWritten}, '.') and ${fits(swapped)} then ${cast(swapped)}
    else ${bind("n", plainNumber(tidy(asWritten), comma), (n) => `if(${fits(n)}, ${cast(n)}, null)`)} end`;
}

function number(field: string, asWritten = raw(field)): string {
  return numeric(field, (value) => `isfinite(try_cast(${value} as double))`, "double", asWritten);
}

/** SQL: a DOUBLE from a cell that has this currency's sign before or after it. */
export function amount(field: string, currency: string): string {
  return `(${number(field, `replace(${raw(field)}, ${literal(currency)}, '')`)})`;
}

/** A cast alone would round 5.5 to 6, and going by way of a double would lose the digits of a long id. */
function integer(field: string): string {
  return numeric(field, (value) => `try_cast(${value} as bigint) = try_cast(${value} as double)`, "bigint");
}

function boolean(field: string): string {
  const spelled = (word: string): string => `case when ${isAnyOf(word, ["1", "1.0", "true", "t", "yes", "y"])} then true
    when ${isAnyOf(word, ["0", "0.0", "false", "f", "no", "n"])} then false end`;
  return `case when ${plainlyEmpty(field)} then null when ${raw(field)} = '1' then true when ${raw(field)} = '0' then false
    else coalesce(try_cast(${raw(field)} as boolean), ${bind("b", `lower(${tidy(raw(field))})`, spelled)}) end`;
}

function date(field: string): string {
  const habits = {
    dayFirst: hasHabit(field, "day first"),
    monthFirst: hasHabit(field, "month first"),
    serial: hasHabit(field, "serial"),
    yearsFrom: yearsFrom(field),
  };
  return `case when ${plainlyEmpty(field)} then null
    when ${raw(field)} like '____-__-__' then try_cast(${raw(field)} as date)
    else ${spelledDate(tidy(raw(field)), habits)} end`;
}

function time(field: string): string {
  return `case when ${plainlyEmpty(field)} then null
    when regexp_full_match(${raw(field)}, '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d') then ${raw(field)}
    else ${spelledTime(tidy(raw(field)))}::varchar end`;
}

function timestamp(field: string): string {
  const clock = `coalesce(nullif(regexp_extract(${tidy(raw(field))}, '${TIME_SUFFIX}', 1), ''), '00:00')`;
  return `case when ${plainlyEmpty(field)} then null
    when regexp_full_match(${raw(field)}, '${ISO_INSTANT}') then try_cast(${raw(field)} as timestamptz)
    else try_cast((${date(field)}) || ' ' || ${zonedTime(clock)} as timestamptz) end`;
}

function durationMs(field: string): string {
  const shape = "\\+?(\\d+(:[0-5]?\\d){0,2})(\\.\\d+)?";
  const part = (value: string, index: number): string => `try_cast(split_part(${value}, ':', ${index}) as double)`;
  const milliseconds = (value: string): string => `try_cast(1000 * (${part(value, -1)}
    + 60 * coalesce(${part(value, -2)}, 0) + 3600 * coalesce(${part(value, -3)}, 0)) as bigint)`;
  const spelled = `regexp_extract(replace(${asciiDigits(tidy(raw(field)))}, ',', '.'), '^(${shape}|\\d(\\.\\d+)?[eE][+-]?\\d\\d?) ?(?:s|secs?)?$', 1)`;
  return `case when ${plainlyEmpty(field)} then null
    when regexp_full_match(${raw(field)}, '${shape}') then ${milliseconds(raw(field))}
    else ${bind("s", spelled, milliseconds)} end`;
}

const NO_VALUE = padded([...NULL_MARKS, ...NULL_WORDS, ...NULL_DASHES]);

function isFilled(field: string): string {
  return `case when ${plainlyEmpty(field)} then false
    else not regexp_full_match(${raw(field)}, ${literal(NO_VALUE)}) end`;
}

const enclosed =
  (build: (field: string) => string) =>
  (field: string): string =>
    `(${build(field)})`;

/**
 * SQL expressions that read one column of a file's Bronze row, which must be named `raw`. Each gives null for a cell
 * that is empty or unreadable. The usual spelling costs about one cast; only other cells pay for the tolerance.
 */
export const cell = {
  /** Trimmed, with composed accents. */
  text: enclosed(text),
  /** BIGINT. Reads `5.0` and `1,234`, but not `5.5`. */
  integer: enclosed(integer),
  /** A finite DOUBLE. */
  number: enclosed(number),
  /** 1, true, yes or y, and their opposites. */
  boolean: enclosed(boolean),
  date: enclosed(date),
  /** A time of day as the text `HH:MM:SS`, since Delta Lake has no type for it. */
  time: enclosed(time),
  /** TIMESTAMPTZ. A time without a zone is taken as UTC. One with an abbreviation such as BST is unreadable. */
  timestamp: enclosed(timestamp),
  /** BIGINT milliseconds from `26.898`, `1:26.572`, `1:34:50.616` or `+5.478`. */
  durationMs: enclosed(durationMs),
  /** True when the cell holds something other than a way of writing "no value". */
  isFilled: enclosed(isFilled),
};
