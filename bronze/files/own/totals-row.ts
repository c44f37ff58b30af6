import { quoteName } from "../../../common/sql-text.js";
import type { Database } from "../../../lake/duckdb/database.js";
import { plainNumber, tidy } from "../../../schemas/declare/files/spellings.js";

/**
 * The place of a spreadsheet's row of sums in a staged file, if its last row is one. "Total" may be a sponsor, so the
 * row must also hold the sum of some column above it.
 */
export async function findTotalsRow(db: Database, rows: string, names: readonly string[]): Promise<number | undefined> {
  const all = names.map(quoteName);
  const [last] = await db.rows<{
    place: number;
  }>(`select "#place" as place from (from ${rows} order by "#place" desc limit 1)
    where "#place" > 1 and regexp_full_match(trim(coalesce(${all.join(", ")})), '(?i)((grand )?totals?|summe?|gesamt|totaal|totale):?')`);
  if (!last) return undefined;
  const sums = all.flatMap((id) =>
    ["true", "false"].map((comma) => {
      const value = `try_cast(${plainNumber(tidy(`translate(${id}, '$€£¥', '')`), comma)} as double)`;
      return `abs(sum(if("#place" = ${last.place}, -1, 1) * ${value})) <= 1e-3 * abs(max(${value}) filter ("#place" = ${last.place}))`;
    }),
  );
  const { isSum } = await db.row<{ isSum: boolean | null }>(`select ${sums.join(" or ")} as "isSum" from ${rows}`);
  return isSum ? last.place : undefined;
}
