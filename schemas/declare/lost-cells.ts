import { literal, nameList, quoteName } from "../../common/sql-text.js";
import type { Check } from "./check.js";
import type { ShapeDeclaration } from "./table.js";

export const EVERY_CELL_READ = "every cell can be read";

const LONGEST_CELL_SHOWN = 60;
/** Past this many rows with the same fault, one doubt stands for them all. */
const MOST_ROWS_NAMED = 20;

/** SQL: what is wrong with a cell and what it holds, as `speed is not a number ("fast")`. */
export function describeCell(reason: string, written: string): string {
  const shown = `replace(left((${written})::varchar, ${LONGEST_CELL_SHOWN}), '"', '''')`;
  return `${reason} || ' ("' || coalesce(${shown}, '') || '")'`;
}

/** A doubt for each row of `screened` that is kept although its `lost_cells` is not empty. */
export function lostCellsCheck(table: ShapeDeclaration & { rebuildBy?: string; rowName?: string }): Check {
  const { name, key, rebuildBy, rowName } = table;
  const columns = Object.keys(table.columns).filter((each) => each !== "doubt");
  const values = (key.length > 0 ? key : columns.slice(0, 6)).map(
    (each) => `${literal(`${each} `)} || screened.${quoteName(each)}::varchar`,
  );
  const alike = [...(rebuildBy ? [quoteName(rebuildBy)] : []), `regexp_replace(lost_cells, '"[^"]*"', '', 'g')`];
  return {
    name: EVERY_CELL_READ,
    severity: "warn",
    sql: `select concat(${rowName ? `(${rowName}) || ': in'` : "'In'"}, ${literal(` ${name} (`)},
        concat_ws(', ', ${values.join(", ")}), '), ', lost_cells, '. The value is ignored and the row kept.',
        case when rows_alike > ${MOST_ROWS_NAMED} then ' The same goes for ' || (rows_alike - 1) || ' more rows.' end
      ) as doubt, ${nameList(columns)}
      from (
        select ${nameList(columns)}, lost_cells, count(*) over alike as rows_alike
        from screened where reject_reason is null and lost_cells <> ''
        window alike as (partition by ${alike.join(", ")})
        qualify rows_alike <= ${MOST_ROWS_NAMED} or row_number() over (alike order by ${nameList([...key, ...columns])}, lost_cells) = 1
      ) as screened`,
  };
}
