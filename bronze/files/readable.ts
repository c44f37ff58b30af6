import { LakeError } from "../../common/errors.js";
import { quoteName } from "../../common/sql-text.js";
import { grouped } from "../../common/wording.js";
import type { Database } from "../../lake/duckdb/database.js";
import { unreadable } from "../../schemas/declare/files/clean-file-table.js";
import type { CellKind, FileTable } from "../../schemas/declare/files/file-table.js";
import { SPREADSHEET_ERROR } from "../../schemas/declare/files/notation.js";
import { ISO_INSTANT } from "../../schemas/declare/files/spellings.js";

const SAMPLE_ROWS = 1000;
const ALWAYS_TOLERATED_ROWS = 2;

/** Spellings that surely read. Matching these spares an ordinary file the planning of the full readers. */
const USUAL: Readonly<Record<Exclude<CellKind, "text">, string>> = {
  integer: "-?\\d+(\\.0)?",
  number: "-?\\d+(\\.\\d+)?",
  boolean: "0|1|true|false",
  date: "\\d{4}-\\d\\d-\\d\\d",
  time: "\\d\\d:\\d\\d:\\d\\d",
  timestamp: ISO_INSTANT,
  duration: "(\\d+:)?\\d+\\.\\d+",
};

/** A column in a form that nobody foresaw would be lost in every row, in place of a good version. */
export async function refuseUnreadableColumns(
  db: Database,
  table: FileTable,
  file: string,
  rows: number,
): Promise<void> {
  const sample = `(from ${file} limit ${SAMPLE_ROWS})`;
  const sampled = Math.min(rows, SAMPLE_ROWS);
  const isMost = (count: number, of: number): boolean => count > Math.max(ALWAYS_TOLERATED_ROWS, of / 2);
  const typed = Object.entries(table.fields).flatMap(([name, { kind }]) => (kind === "text" ? [] : { name, kind }));
  const counts = typed.map(
    ({ name, kind }) => `count_if(not regexp_full_match(${quoteName(name)}, '\\\\N|${USUAL[kind]}'))`,
  );
  const { unusual } = await db.row<{ unusual: (number | null)[] }>(
    `select [${counts.join(", ")}] as unusual from ${sample}`,
  );

  for (const { name, kind } of typed.filter((_, index) => isMost(unusual[index] ?? 0, sampled))) {
    const { reason, when: isUnreadable } = unreadable(name, kind);
    // A formula that failed all the way down an optional column is no unforeseen form: it costs those cells.
    const isError = `regexp_full_match(${quoteName(name)}, '${SPREADSHEET_ERROR}')`;
    const when = table.fields[name]?.optional ? `${isUnreadable} and not ${isError}` : isUnreadable;
    const census = (from: string): Promise<{ count: number; example: string }> =>
      db.row(
        `select count(*) as count, left(min(${quoteName(name)}), 60) as example from ${from} as raw where ${when}`,
      );
    if (!isMost((await census(sample)).count, sampled)) continue;
    const { count, example } = await census(file);
    if (!isMost(count, rows)) continue;
    const mayGroupByPoints = kind === "integer" && /^\d+(\.\d{3})+$/.test(example);
    throw new LakeError(
      `${reason} in ${grouped(count)} of ${grouped(rows)} rows, such as ${JSON.stringify(example)}. ` +
        (mayGroupByPoints
          ? "If the points mark thousands, import it with --decimal comma."
          : "Check that the header fits the rows, or export the column in a plainer form."),
    );
  }
}
