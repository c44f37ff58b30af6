/** SQL that reads the less usual spellings of a cell. Each takes text that has been through `tidy`. */

/** Evaluates `value` once and hands it to `body` by name. */
export function bind(name: string, value: string, body: (name: string) => string): string {
  return `list_transform([${value}], lambda ${name}: ${body(name)})[1]`;
}

const PADDING = "[\\pZ\\p{Cc}\\x{200B}\\x{FEFF}]+";
const COLOUR_CODE = "\\x1b\\[[\\d;]*m";

/** Without padding, control characters at the ends or a terminal's colours; with plain spaces and composed accents. */
export function tidy(text: string): string {
  const trimmed = `regexp_replace(${text}, '${COLOUR_CODE}|^${PADDING}|${PADDING}$', '', 'g')`;
  return `nfc_normalize(translate(${trimmed}, chr(160) || chr(8239), '  '))`;
}

/** A pattern for any of these words with what `tidy` would take off it. */
export function padded(words: readonly string[]): string {
  const around = `(?:${COLOUR_CODE}|${PADDING})*`;
  return `${around}(?:${words.map((word) => word.replace(/[\\.?]/g, "\\$&")).join("|")})${around}`;
}

/** Full-width digits and typographic signs as ASCII. */
export function asciiDigits(text: string): string {
  return `translate(${text}, '０１２３４５６７８９．，－−–＋：／’', '0123456789.,---+:/''')`;
}

/** A number with a decimal point, whose thousands may be grouped by commas, spaces or apostrophes. */
const POINT_NUMBER =
  "[+-]?((\\d+|[1-9]\\d{0,2}([, '']\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3})(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?";

/** The number as plain digits that a cast reads, or null. `decimalComma` is a SQL condition. */
export function plainNumber(text: string, decimalComma: string): string {
  const pointed = `translate(${asciiDigits(text)}, if(${decimalComma}, ',.', ''), '.,')`;
  const signed = `regexp_replace(${pointed}, '^\\((.+)\\)$|^(.+)-$', '-\\1\\2')`;
  return `regexp_replace(regexp_extract(${signed}, '^${POINT_NUMBER}$'), '[, '']', '', 'g')`;
}

/** Three numbers with the year last: 29/03/2009, 3-29-09 or 29.03.2009. */
export const YEAR_LAST = "^(\\d{1,2})[-/.] ?(\\d{1,2})[-/.] ?(\\d{4}|\\d\\d)$";
/** 29 Mar 2009, 29-Mar-09 or 29th March, 2009. */
export const DAY_MONTH_NAME = "^(\\d{1,2})(?:st|nd|rd|th|\\.)?[-/ ]?([A-Za-z]{3,9})\\.?,?[-/ ]?(\\d{4}|\\d\\d)$";
export const MONTH_NAME_DAY = "^([A-Za-z]{3,9})\\.? (\\d{1,2})(?:st|nd|rd|th)?,? (\\d{4})$";
export const YEAR_FIRST = "^(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})$|^(\\d{4})(\\d\\d)(\\d\\d)$";
/** The time of day that may follow a date. */
export const TIME_SUFFIX = ",?[T ] *(\\d{1,2}:\\d\\d.*)$";

export interface DateHabits {
  readonly dayFirst: string;
  readonly monthFirst: string;
  readonly serial: string;
  readonly yearsFrom: string;
}

/** The date part of a cell, without a leading weekday or a trailing time. */
export function datePart(text: string): string {
  return `regexp_replace(${asciiDigits(text)}, '^(?i:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |${TIME_SUFFIX}', '', 'g')`;
}

export function spelledDate(text: string, habits: DateHabits): string {
  const ordered = bind(
    "d",
    datePart(text),
    (d) => `case
      when regexp_matches(${d}, '${YEAR_FIRST}') then regexp_replace(${d}, '${YEAR_FIRST}', '\\1\\4 \\2\\5 \\3\\6')
      when regexp_matches(${d}, '${YEAR_LAST}') then regexp_replace(${d}, '${YEAR_LAST}',
        case when ${habits.dayFirst} then '\\3 \\2 \\1' when ${habits.monthFirst} then '\\3 \\1 \\2' end)
      when regexp_matches(${d}, '${DAY_MONTH_NAME}') then regexp_replace(${d}, '${DAY_MONTH_NAME}', '\\3 \\2 \\1')
      when regexp_matches(${d}, '${MONTH_NAME_DAY}') then regexp_replace(${d}, '${MONTH_NAME_DAY}', '\\3 \\1 \\2')
      when ${habits.serial} and regexp_matches(${d}, '^-?\\d{1,5}([.,]0+)?$')
        then strftime(date '1899-12-30' + regexp_extract(${d}, '-?\\d+')::integer, '%Y %m %d') end`,
  );
  const withCentury = bind(
    "y",
    ordered,
    (y) => `if(${y}[3] = ' ',
      (${habits.yearsFrom} + (try_cast(${y}[:2] as integer) + 10000 - ${habits.yearsFrom}) % 100) || ${y}[3:], ${y})`,
  );
  return `try_strptime(regexp_replace(${withCentury}, '(?i)sept ', 'Sep '), ['%Y %m %d', '%Y %b %d', '%Y %B %d'])::date`;
}

/** A time of day as a TIME: 6:00, 06:00:00Z, 06:00:00,5 or 2:10 PM. */
export function spelledTime(text: string): string {
  const plain = `regexp_replace(replace(upper(${asciiDigits(text)}), ',', '.'), ' ?(?:Z|UTC|\\+00(?::?00)?)$| ?([AP])\\.?(M)\\.?$', '\\1\\2')`;
  return `try_strptime(${plain}, ['%H:%M:%S', '%H:%M', '%H:%M:%S.%n', '%I:%M:%S%p', '%I:%M%p'])::timestamp::time`;
}

/** A date, or an instant that a cast reads rightly: it names no zone. */
export const ISO_INSTANT = "\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d(:?\\d\\d)?)?)?)?";
/** A time of day, and whatever follows it. */
const CLOCK_AND_ZONE = "(?i)^([\\d:.,]+(?: ?[AP]\\.?M\\b\\.?)?) *(.*)$";
const OFFSET = "(?i)^(?:UTC|GMT)? ?([+-])(\\d\\d?)(?::?(\\d\\d(?::\\d\\d)?))?$";
/** BST is British or Bangladeshi, CST is in Chicago or Shanghai, and CET is often written for summer time too. */
export const ZONE_ABBREVIATION = "[A-Za-z]{1,4}";

/**
 * A time of day and its zone as a cast reads them, or null if the zone is not certain. The zone is always written out,
 * because DuckDB's cast gives a row without one the zone that an earlier row named.
 */
export function zonedTime(text: string): string {
  return bind("c", `regexp_extract(${asciiDigits(text)}, '${CLOCK_AND_ZONE}', ['clock', 'zone'])`, (c) => {
    const offset = (part: number): string => `regexp_extract(${c}.zone, '${OFFSET}', ${part})`;
    return `coalesce(${spelledTime(`${c}.clock`)}::varchar, ${c}.clock) || case
      when list_contains(['', 'Z', 'UTC', 'GMT'], upper(${c}.zone)) then '+00'
      when ${offset(1)} <> '' then ${offset(1)} || lpad(${offset(2)}, 2, '0') || rtrim(':' || ${offset(3)}, ':')
      when not regexp_full_match(${c}.zone, '${ZONE_ABBREVIATION}') then ' ' || ${c}.zone end`;
  });
}
