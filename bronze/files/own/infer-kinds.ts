import { literal, quoteName } from "../../../common/sql-text.js";
import { cell } from "../../../schemas/declare/files/cell.js";
import { type Notation, SPREADSHEET_ERROR } from "../../../schemas/declare/files/notation.js";
import {
  asciiDigits,
  DAY_MONTH_NAME,
  datePart,
  MONTH_NAME_DAY,
  plainNumber,
  TIME_SUFFIX,
  tidy,
  YEAR_FIRST,
  YEAR_LAST,
  ZONE_ABBREVIATION,
} from "../../../schemas/declare/files/spellings.js";
import { settleNotation } from "../settle.js";
import type { StoredType } from "../sheet.js";
import type { StagedCells } from "../staged-cells.js";
import { lostDigits, lostNanoseconds, mergedSpellings, shown } from "./losses.js";
import { fileTableOf, type OwnColumn, type OwnKind } from "./own-file.js";

export interface Inferred extends OwnColumn {
  /** Why the column has another type than it seems to. */
  readonly why?: string;
  /** What its type does not keep of the cells. */
  readonly loss?: string;
}

/** What is known of a column apart from its cells. */
export interface Given {
  readonly stored?: StoredType;
  /** Its kind in the version that this one replaces. Queries rely on it. */
  readonly earlier?: OwnKind;
}

type Cells = Omit<StagedCells, "table">;

/** Counts of a column's distinct values, and examples. */
interface Survey {
  readonly spellings: number;
  readonly numbers: number;
  readonly dates: number;
  readonly truths: number;
  readonly affirms: boolean;
  readonly areDateNumbers: boolean | null;
  readonly hasClock: boolean;
  readonly notNumber: string | null;
  readonly notDate: string | null;
  readonly code: string | null;
  readonly shortYear: string | null;
}

/** Leading zeros, a telephone number, more digits than a number holds, or an id such as 12E3. */
const CODE = "[+-]?0\\d[\\d ]*|\\+\\d[\\d ]{8,}|-?\\d{19,}|\\d{2,}[eE]\\d+";
/** A spreadsheet's serial from 1954 to 2091, or 20090329. Only the column's name tells these from other numbers. */
const DATE_NUMBER = "[2-6]\\d{4}|(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d";
const DATE_NAME = /(^|_)(date|datum|fecha|dob)(_|$)/;
const MONTH = "(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";

const isNumeric = (kind?: string): boolean => kind === "integer" || kind === "number" || kind === "decimal";

/** Gives each column the kind that every one of its cells can be read as, so that typing loses none. */
export async function inferKinds(
  cells: Cells,
  columns: readonly OwnColumn[],
  given: (name: string) => Given,
): Promise<{ columns: Inferred[]; notation: Notation }> {
  const plain = await plainKinds(cells, columns);
  const likely: Inferred[] = [];
  const settledNumbers: string[] = [];
  for (const [at, column] of columns.entries()) {
    const known = given(column.name);
    const kind = known.stored === "text" ? "text" : DATE_NAME.test(column.name) ? undefined : plain[at];
    const seeming = kind ? { ...column, kind } : await likelyColumn(cells, column);
    const typed = asStored(column, seeming, known);
    likely.push(typed);
    // A number that is stored as one has a decimal point, whatever the file's text has.
    if (isNumeric(known.stored) || (isNumeric(seeming.kind) && typed.kind === "text")) settledNumbers.push(column.name);
  }
  const bare = withoutCurrencies(cells, likely);
  const notation = await settleNotation({ ...bare, table: fileTableOf("file", likely), settledNumbers });
  const confirmed: Inferred[] = [];
  for (const [at, column] of likely.entries()) {
    const known = given(column.name);
    const isSure = column.kind === "text" || (column.kind === plain[at] && !Object.hasOwn(notation, column.name));
    const read = isSure ? column : await confirm(bare, column, notation, known.stored !== "number");
    confirmed.push(await withoutSilentLoss(bare, read, notation, known));
  }
  return { columns: confirmed, notation };
}

/** The type that the file declares wins over what the cells look like, unless the table has the latter already. */
function asStored(column: OwnColumn, seeming: Inferred, { stored, earlier }: Given): Inferred {
  const wasSo = seeming.kind === earlier || (isNumeric(seeming.kind) && isNumeric(earlier));
  if (stored === "string") {
    if (!isNumeric(seeming.kind) && seeming.kind !== "boolean") return seeming;
    if (wasSo) return { ...seeming, why: "the version before had that type, though the file stores it as text" };
    return { ...column, kind: "text", why: "the file stores it as text" };
  }
  if (!stored || (wasSo && !isNumeric(earlier)) || (stored === "decimal" && isNumeric(seeming.kind))) return seeming;
  return { ...column, kind: stored === "decimal" ? "number" : stored };
}

/** A column that numbers would change stays text. One that the table has as numbers already stays so, with a warning. */
async function withoutSilentLoss(
  cells: Cells,
  column: Inferred,
  notation: Notation,
  { stored, earlier }: Given,
): Promise<Inferred> {
  const { name, kind, currency } = column;
  if (kind === "timestamp") return { ...column, loss: await lostNanoseconds(cells, name) };
  if (kind !== "number" || stored === "number") return column;
  const loss =
    (await lostDigits(cells, name, notation[name] === "decimal comma")) ??
    (currency || stored === "decimal" ? undefined : await mergedSpellings(cells, name));
  if (!loss) return column;
  return isNumeric(earlier) && stored !== "string" ? { ...column, loss } : asText(column, loss);
}

function asText(column: Inferred, why: string): Inferred {
  return { ...column, currency: undefined, kind: "text", why };
}

/** One cheap pass settles the columns that are written as a program would write them, or are plainly words. */
async function plainKinds({ db, from }: Cells, columns: readonly OwnColumn[]): Promise<(OwnKind | null)[]> {
  const kinds = columns.map(({ name }) => {
    const value = `nullif(${quoteName(name)}, '\\N')`;
    const all = (form: string): string => `bool_and(regexp_full_match(${value}, '${form}'))`;
    const isWord = `regexp_full_match(${value}, '[A-Za-z][A-Za-z .-]{5,}|[A-Za-z_-]+\\d+')`;
    return `case when ${all("-?(0|[1-9]\\d{0,17})")} then 'integer' when ${all("-?(0|[1-9]\\d{0,14})(\\.\\d+)?")} then 'number'
      when bool_and(${value} like '____-__-__' and try_cast(${value} as date) is not null) filter (${value} is not null) then 'date'
      when count_if(${isWord}) > count(${value}) / 2 then 'text' end`;
  });
  return (await db.row<{ kinds: (OwnKind | null)[] }>(`select [${kinds.join(", ")}] as kinds from ${from}`)).kinds;
}

async function likelyColumn(cells: Cells, column: OwnColumn): Promise<Inferred> {
  const seen = await survey(cells, column.name);
  if (DATE_NAME.test(column.name) && seen.areDateNumbers) return { ...column, kind: "date" };
  const currency = /\p{Sc}/u.exec(seen.notNumber ?? "")?.[0];
  if (currency) {
    const amounts = { ...column, currency };
    const { kind, why } = likelyKind(await survey(withoutCurrencies(cells, [amounts]), column.name));
    return kind === "number" ? { ...amounts, kind } : { ...column, why };
  }
  return { ...column, ...likelyKind(seen) };
}

function withoutCurrencies(cells: Cells, columns: readonly OwnColumn[]): Cells {
  const stripped = columns.flatMap(({ name, currency }) =>
    currency ? `replace(${quoteName(name)}, ${literal(currency)}, '') as ${quoteName(name)}` : [],
  );
  return stripped.length > 0
    ? { ...cells, from: `(select * replace (${stripped.join(", ")}) from ${cells.from})` }
    : cells;
}

/** A query for the column's distinct values, as the Bronze rows that `cell` reads. A spreadsheet's errors are no values. */
function valuesOf({ from }: Cells, name: string, notation: Notation = {}): string {
  const id = quoteName(name);
  return `select * from (select distinct ${id}, ${literal(JSON.stringify(notation))} as file_notation from ${from}) as raw
    where ${cell.isFilled(name)} and not regexp_full_match(${id}, '${SPREADSHEET_ERROR}')`;
}

function survey(cells: Cells, name: string): Promise<Survey> {
  const isNumber = ["true", "false"].map((comma) => `${plainNumber("v", comma)} <> ''`).join(" or ");
  const isDate = `regexp_matches(d, '${YEAR_FIRST}|${YEAR_LAST}')
    or regexp_matches(d, '${DAY_MONTH_NAME}|${MONTH_NAME_DAY}') and regexp_matches(d, '${MONTH}')`;
  const isPlain = "regexp_full_match(v, '-?\\d+(\\.\\d+)?')";
  return cells.db.row<Survey>(`with
    written as (select ${quoteName(name)} as w from (${valuesOf(cells, name)})),
    tidied as materialized (select if(regexp_full_match(w, '[!-~]+'), w, ${tidy("w")}) as v from written),
    parts as (select v, if(${isPlain}, '', ${datePart("v")}) as d from tidied),
    judged as (select v, d, if(${isPlain}, true, ${isNumber}) as is_number, ${isDate} as is_date from parts)
    select count(*) as spellings, count(*) filter (is_number) as numbers, count(*) filter (is_date) as dates,
      count(*) filter (lower(v) in ('true', 'false', 'yes', 'no')) as truths, bool_or(lower(v) <> 'no') as affirms,
      bool_and(regexp_full_match(v, '${DATE_NUMBER}')) as "areDateNumbers",
      bool_or(is_date and regexp_matches(v, '${TIME_SUFFIX}')) as "hasClock",
      min(v) filter (not is_number) as "notNumber", min(v) filter (not is_date) as "notDate",
      min(v) filter (regexp_full_match(${asciiDigits("v")}, '${CODE}')) as code,
      min(v) filter (is_date and not regexp_matches(d, '\\d{4}')) as "shortYear"
    from judged`);
}

function likelyKind(seen: Survey): { kind: OwnKind; why?: string } {
  const { spellings, numbers, dates, code, shortYear } = seen;
  const text = (example: string | null, why: string): { kind: OwnKind; why: string } => ({
    kind: "text",
    why: `${shown(example)} ${why}`,
  });
  if (spellings === 0) return { kind: "text" };
  if (seen.truths === spellings && seen.affirms) return { kind: "boolean" };
  if (dates === spellings) {
    if (shortYear) return text(shortYear, "does not show its century");
    return { kind: seen.hasClock ? "timestamp" : "date" };
  }
  if (numbers === spellings) return code ? text(code, "is a code") : { kind: "number" };
  if (numbers >= spellings / 2) return text(seen.notNumber, "is not a number");
  return dates >= spellings / 2 ? text(seen.notDate, "is not a date") : { kind: "text" };
}

/** Has the real readers try every value, and tells whole numbers from others. */
async function confirm(cells: Cells, column: Inferred, notation: Notation, mayBeWhole: boolean): Promise<Inferred> {
  const { name, kind } = column;
  const [id, mark] = [quoteName(name), notation[name] === "decimal comma" ? "," : "."];
  const isWhole =
    kind === "number" && mayBeWhole && !column.currency
      ? `not regexp_matches(${id}, '[${mark}eE．，]') and ${cell.integer(name)} is not null`
      : "false";
  const { unread, isInteger } = await cells.db.row<{ unread: string | null; isInteger: boolean }>(
    `select min(${id}) filter (${cell[kind](name)} is null) as unread, bool_and(${isWhole}) as "isInteger"
    from (${valuesOf(cells, name, notation)}) as raw`,
  );
  if (unread === null) return isInteger ? { ...column, kind: "integer" } : column;
  const isZoned = kind === "timestamp" && new RegExp(`\\s(?![AP]M$|UTC$|GMT$)${ZONE_ABBREVIATION}$`, "i").test(unread);
  const why = isZoned
    ? "has a zone that is not certain, as +01:00 or Europe/London is"
    : `is not a ${kind} like the others`;
  return asText(column, `${shown(unread)} ${why}`);
}
