import { LakeError } from "../../common/errors.js";
import { quoteName } from "../../common/sql-text.js";
import { type Notation, yearsFromKey } from "../../schemas/declare/files/notation.js";
import { DAY_MONTH_NAME, datePart, tidy, YEAR_LAST } from "../../schemas/declare/files/spellings.js";
import type { ReadOptions } from "./read-options.js";
import type { StagedCells } from "./staged-cells.js";

/** An example of each kind of cell, where the column has one. */
type DateEvidence = Record<"dayFirst" | "monthFirst" | "doubtful" | "shortYear" | "serial" | "numeric", string | null>;

/** A column's own cells decide whether the day is first, then the user, then the file's other columns. */
export async function settleDates(cells: StagedCells, names: readonly string[]): Promise<Notation> {
  const columns = [];
  for (const name of names) {
    const seen = await cells.db.row<DateEvidence>(`with
      spellings as (select distinct ${datePart(tidy(quoteName(name)))} as d from ${cells.from}),
      parts as (select d, try_cast(regexp_extract(d, '${YEAR_LAST}', 1) as integer) as a,
        try_cast(regexp_extract(d, '${YEAR_LAST}', 2) as integer) as b from spellings)
      select min(d) filter (a between 13 and 31 and b between 1 and 12) as "dayFirst",
        min(d) filter (b between 13 and 31 and a between 1 and 12) as "monthFirst",
        min(d) filter (a between 1 and 12 and b between 1 and 12 and a <> b) as doubtful,
        min(d) filter (a between 1 and 12 or b between 1 and 12) as numeric,
        min(d) filter ((a > 0 and b > 0 or regexp_matches(d, '${DAY_MONTH_NAME}')) and regexp_matches(d, '\\D\\d\\d$')) as "shortYear",
        min(d) filter (regexp_full_match(d, '\\d{5}([.,]\\d+)?')) as serial
      from parts`);
    columns.push({ name, ...seen });
  }
  const notation: Notation = {};
  const fileOrder = orderShownBy(
    columns.some(({ dayFirst }) => dayFirst),
    columns.some(({ monthFirst }) => monthFirst),
  );
  const remedy = "Import it with --dates day-first or --dates month-first";
  for (const { name, dayFirst, monthFirst, doubtful, shortYear, serial, numeric } of columns) {
    const order = orderShownBy(Boolean(dayFirst), Boolean(monthFirst)) ?? cells.options.dates ?? fileOrder;
    if (!order && dayFirst) {
      throw new LakeError(
        `column ${name} has both day-first dates (${dayFirst}) and month-first dates (${monthFirst}). ` +
          `${remedy}, which sends the others to the quarantine, or export it again.`,
      );
    }
    if (!order && doubtful) {
      throw new LakeError(
        `column ${name} has dates such as ${doubtful}, and none shows whether the day or the month is first. ${remedy}.`,
      );
    }
    if (numeric) notation[name] = order === "month-first" ? "month first" : "day first";
    else if (serial) notation[name] = "serial";
    const earliestYear = cells.table.fields[name]?.earliestYear;
    if (shortYear && earliestYear === undefined) {
      throw new LakeError(
        `column ${name} has dates such as ${shortYear}, whose century is unknown. Export it with four-digit years.`,
      );
    }
    if (shortYear && earliestYear !== undefined) notation[yearsFromKey(name)] = earliestYear;
  }
  return notation;
}

function orderShownBy(dayFirst: boolean, monthFirst: boolean): ReadOptions["dates"] {
  if (dayFirst === monthFirst) return undefined;
  return dayFirst ? "day-first" : "month-first";
}
