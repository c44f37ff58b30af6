import { LakeError } from "../../common/errors.js";
import { quoteName } from "../../common/sql-text.js";
import type { CellKind } from "../../schemas/declare/files/file-table.js";
import type { Notation } from "../../schemas/declare/files/notation.js";
import type { StagedCells } from "./staged-cells.js";

type Mark = "comma" | "point";

interface NumberEvidence {
  readonly comma: number;
  readonly point: number;
  /** A cell such as 1,234 or 1.234, which has two readings. */
  readonly doubtful: string | null;
  readonly doubtfulFraction: boolean | null;
  readonly ungrouped: boolean | null;
}

const DOUBTFUL = "[1-9]\\d{0,2}[.,]\\d{3}";

function onlyWith(decimal: string, group: string): string {
  return `(\\d*|\\d{1,3}([${group} '']\\d{2,3})+)[${decimal}]\\d+([eE][+-]?\\d+)?|\\d{1,3}([${group}]\\d{2,3}){2,}`;
}

/** A column's own cells decide its decimal mark, then the user, then the file's other columns. */
export async function settleNumbers(cells: StagedCells, names: readonly string[]): Promise<Notation> {
  const columns = [];
  for (const name of names) {
    const seen = await cells.db.row<NumberEvidence>(`with
      spellings as (select distinct regexp_replace(${quoteName(name)}, '^[\\pZ(+−–-]+|[\\pZ)-]+$', '', 'g') as cell from ${cells.from}),
      judged as (select regexp_replace(cell, '[\\pZ’]', ' ', 'g') as n, regexp_full_match(n, '${DOUBTFUL}') as doubtful from spellings)
      select count(*) filter (not doubtful and regexp_full_match(n, '${onlyWith(",", ".")}')) as comma,
        count(*) filter (not doubtful and regexp_full_match(n, '${onlyWith(".", ",")}')) as point,
        min(n) filter (doubtful) as doubtful, bool_or(doubtful and n not like '%000') as "doubtfulFraction",
        bool_or(regexp_matches(n, '^\\d{4}')) as ungrouped
      from judged`);
    columns.push({ name, seen, mark: markShownBy(seen, cells.table.fields[name]?.kind) });
  }
  const marks = new Set(columns.flatMap(({ mark }) => mark ?? []));
  const fileMark = marks.size === 1 ? [...marks][0] : undefined;
  const notation: Notation = {};
  for (const { name, seen, mark } of columns) {
    if ((!mark && !seen.doubtful) || cells.settledNumbers?.includes(name)) continue;
    const usual = seen.doubtful?.includes(".") ? "point" : cells.separator === ";" ? "comma" : undefined;
    const settled = mark ?? cells.options.decimal ?? fileMark ?? usual;
    if (!settled) {
      throw new LakeError(
        `column ${name} has numbers such as ${seen.doubtful}, and none shows whether the comma marks decimals or ` +
          "thousands. Import it with --decimal comma or --decimal point.",
      );
    }
    if (settled === "comma") notation[name] = "decimal comma";
  }
  return notation;
}

function markShownBy(seen: NumberEvidence, kind: CellKind | undefined): Mark | undefined {
  if (seen.comma !== seen.point) return seen.comma > seen.point ? "comma" : "point";
  if (!seen.doubtful) return undefined;
  const [written, other]: [Mark, Mark] = seen.doubtful.includes(",") ? ["comma", "point"] : ["point", "comma"];
  // A column that writes 1234 does not group its thousands, and a whole number has no fraction.
  if (seen.ungrouped) return written;
  return kind === "integer" && seen.doubtfulFraction ? other : undefined;
}
