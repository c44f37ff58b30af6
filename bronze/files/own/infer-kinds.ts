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
} from "../../../schemas/declare/files/spellings.js";
import { settleNotation } from "../settle.js";
import type { StagedCells } from "../staged-cells.js";
import { fileTableOf, type OwnColumn, type OwnKind } from "./own-file.js";

export interface Inferred extends OwnColumn {
  /** Why a column that looks like something else stays text. */
  readonly whyText?: string;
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

/** Gives each column the kind that every one of its cells can be read as, so that typing loses none. */
export async function inferKinds(
  cells: Cells,
  columns: readonly OwnColumn[],
  isText: (column: OwnColumn) => boolean,
): Promise<{ columns: Inferred[]; notation: Notation }> {
  const plain = await plainKinds(cells, columns);
  const likely: Inferred[] = [];
  for (const [at, column] of columns.entries()) {
    const kind = isText(column) ? "text" : DATE_NAME.test(column.name) ? undefined : plain[at];
    likely.push(kind ? { ...column, kind } : await likelyColumn(cells, column));
  }
  const bare = withoutCurrencies(cells, likely);
  const notation = await settleNotation({ ...bare, table: fileTableOf("file", likely) });
  const confirmed: Inferred[] = [];
  for (const [at, column] of likely.entries()) {
    const isSure = column.kind === "text" || (column.kind === plain[at] && !Object.hasOwn(notation, column.name));
    confirmed.push(isSure ? column : await confirm(bare, column, notation));
  }
  return { columns: confirmed, notation };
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
    const { kind, whyText } = likelyKind(await survey(withoutCurrencies(cells, [amounts]), column.name));
    return kind === "number" ? { ...amounts, kind } : { ...column, whyText };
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

function likelyKind(seen: Survey): { kind: OwnKind; whyText?: string } {
  const { spellings, numbers, dates, code, shortYear } = seen;
  const text = (example: string | null, why: string): { kind: OwnKind; whyText: string } => ({
    kind: "text",
    whyText: `${shown(example)} ${why}`,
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
async function confirm(cells: Cells, column: Inferred, notation: Notation): Promise<Inferred> {
  const { name, kind } = column;
  const [id, mark] = [quoteName(name), notation[name] === "decimal comma" ? "," : "."];
  const isWhole = kind === "number" ? `not regexp_matches(${id}, '[${mark}eE．，]')` : "false";
  const { unread, isInteger } = await cells.db.row<{ unread: string | null; isInteger: boolean }>(
    `select min(${id}) filter (${cell[kind](name)} is null) as unread, bool_and(${isWhole}) as "isInteger"
    from (${valuesOf(cells, name, notation)}) as raw`,
  );
  if (unread !== null)
    return {
      ...column,
      currency: undefined,
      kind: "text",
      whyText: `${shown(unread)} is not a ${kind} like the others`,
    };
  return isInteger && !column.currency ? { ...column, kind: "integer" } : column;
}

function shown(value: string | null): string {
  return JSON.stringify(value?.slice(0, 40));
}
