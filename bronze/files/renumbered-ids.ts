import { literal } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { cell } from "../../schemas/declare/files/cell.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";

/** A file that can show a renumbering, because its rows are known again without any id. */
export interface Witness {
  readonly table: FileTable;
  /** Sets of fields. Two rows that agree in any one set are about the same thing. */
  readonly marks: readonly (readonly string[])[];
}

/**
 * The ids that mean something else in the later of two versions of a file, each given as a query.
 *
 * An id has moved when most of its marks are now under other ids. In the file that lists the ids that settles it, and
 * so does an id that keeps none of its marks. In a file that only refers to them, a corrected row moves an id too:
 * there another id must have moved into its place, or most ids must have moved.
 */
export async function renumberedIds(
  db: Database,
  { table, marks }: Witness,
  { field, isListed }: { field: string; isListed: boolean },
  [before, after]: readonly [string, string],
): Promise<number[]> {
  const markOf = (fields: readonly string[], at: number): string =>
    [literal(String(at)), ...fields.map((name) => `lower(${readField(table, name)}::varchar)`)].join(" || '|' || ");
  const isRenumbered = isListed
    ? "earlier.has_moved or not earlier.keeps_a_mark and later.id is not null"
    : "earlier.has_moved and (later.has_moved or (select avg(has_moved::int) > 0.5 from ids where not is_later))";
  const rows = await db.rows<{ id: number }>(`with
    marked_rows as (
      select is_later, ${cell.integer(field)} as id, unnest([${marks.map(markOf).join(", ")}]) as mark
      from (select *, false as is_later from (${before}) union all by name select *, true as is_later from (${after})) as raw),
    id_marks as (
      select is_later, id, mark,
        count(*) over (partition by id, mark) = 2 as is_kept,
        count(distinct is_later) over (partition by mark) = 2 as is_in_both
      from (select distinct * from marked_rows where id is not null and mark is not null)),
    ids as (
      select is_later, id, bool_or(is_kept) as keeps_a_mark, count_if(is_in_both) > 2 * count_if(is_kept) as has_moved
      from id_marks group by all)
    select earlier.id from ids as earlier left join ids as later on later.is_later and later.id = earlier.id
    where not earlier.is_later and (${isRenumbered})`);
  return rows.map(({ id }) => id);
}

function readField({ fields }: FileTable, name: string): string {
  const kind = fields[name]?.kind ?? "text";
  return cell[kind === "duration" ? "durationMs" : kind](name);
}
