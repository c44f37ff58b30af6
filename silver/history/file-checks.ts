import { literal } from "../../common/sql-text.js";
import type { Check } from "../../schemas/declare/check.js";
import type { CleanFileTableDeclaration } from "../../schemas/declare/files/clean-file-table.js";

const OWNERS = {
  race_id: { table: "silver.races", file: "races", noun: "race" },
  circuit_id: { table: "silver.circuits", file: "circuits", noun: "circuit" },
  driver_id: { table: "silver.drivers", file: "drivers", noun: "driver" },
  constructor_id: { table: "silver.constructors", file: "constructors", noun: "team" },
  status_id: { table: "silver.status", file: "status", noun: "finishing status" },
} as const;

type Id = keyof typeof OWNERS;

const NAMES: Partial<Record<Id, string>> = {
  race_id: "season || ' ' || race_name",
  driver_id: "full_name",
  constructor_id: "constructor_name",
};

/**
 * What a table needs that refers to others by these ids: its inputs, a name for a row, and a doubt for each id that its
 * own table lacks. Such rows are kept. A file that was never imported has no orphans.
 */
export function referring(
  rows: string,
  ids: readonly Id[],
  ...checks: Check[]
): Pick<CleanFileTableDeclaration, "inputs" | "checks" | "rowName"> {
  // The race, and the driver or else the team.
  const names = ids.filter((id) => id in NAMES).slice(0, 2);
  const lookUps = names.map(
    (id) => `(select any_value(${NAMES[id]}) from ${OWNERS[id].table} as o where o.${id} = screened.${id})`,
  );
  return {
    inputs: ids.map((id) => OWNERS[id].table),
    checks: [...ids.map((id) => orphans(rows, id)), ...checks],
    rowName: names.length > 0 ? `nullif(concat_ws(', ', ${lookUps.join(", ")}), '')` : undefined,
  };
}

function orphans(rows: string, id: Id): Check {
  const { table, file, noun } = OWNERS[id];
  return {
    name: `${id} is found in ${table}`,
    severity: "warn",
    sql: `select format(${literal(`The history's ${file} file has no usable ${noun} with the id {}, which {} of its ${rows} {} to; {} kept without the ${noun}'s details.`)},
        ${id}, count(*), if(count(*) = 1, 'refers', 'refer'), if(count(*) = 1, 'it is', 'they are')) as doubt, ${id},
        'missing' as severity
      from built anti join ${table} using (${id})
      where ${id} is not null and exists (from ${table})
      group by ${id}`,
  };
}

/** A spreadsheet shows 1:26.572 as 01:26.6, and saves what it shows. */
export function keepsMilliseconds(time: string, times: string): Check {
  return {
    name: `${time} has its milliseconds, which saving from a spreadsheet can cut to tenths`,
    severity: "warn",
    sql: `select 'The history''s ${times} are all whole tenths of a second, as a spreadsheet saves them, so they are '
        || 'used without their last two digits.' as doubt, count(${time}) as times
      from built having count(${time}) >= 20 and bool_and(${time} % 100 = 0)`,
  };
}

/** Overlapping parts of a table, or a corrected row pasted below the old one. */
export function agreesWithItself(rows: string, key: string): Check {
  return {
    name: `rows with the same ${key} agree`,
    severity: "warn",
    sql: `select format('The history has {} different ${rows} with the id {}; the fullest is kept.', count(*), ${key})
        as doubt, ${key}
      from (
        select distinct columns(lambda name: name not in ('lost_cells', 'load_id') and name not like 'source%')
        from screened where reject_reason is null
      )
      group by ${key} having count(*) > 1`,
  };
}
