import { literal, quoteName } from "../../../common/sql-text.js";
import type { Cell, Change, Pairs, Side } from "./pair-rows.js";

const OWN_COLUMNS = ["change", "column", "before", "after"];
const ONLY_IN = { before: "removed", after: "added" } as const;

/** `before` and `after` hold values of every type. A variant keeps each one's own, but few programs read it from Parquet. */
export type AnyType = "variant" | "json";

/**
 * A query for `change`, the key, `column`, `before` and `after`. A changed row gives a line for each cell that differs.
 * An added or removed row gives one line, with all its other values.
 */
export function selectChanges(pairs: Pairs, anyType: AnyType): string {
  const { key, values } = pairs;
  const wrap = (value = "null"): string => (anyType === "json" ? `to_json(${value})` : `(${value})::variant`);
  const keyColumn = ({ name, before = "null", after = "null", isRetyped }: Cell): string => {
    const value = isRetyped
      ? `if(change = 'removed', ${wrap(before)}, ${wrap(after)})`
      : `coalesce(${after}, ${before})`;
    return `${value} as ${quoteName(OWN_COLUMNS.includes(name.toLowerCase()) ? `key_${name}` : name)}`;
  };
  const valueColumn = (side: Side): string => {
    const fields = values.flatMap((cell) => (cell[side] ? `${literal(cell.name)}: ${cell[side]}` : []));
    const row = wrap(fields.length > 0 ? `{${fields}}` : undefined);
    const cells = values.map((cell, at) => `when place = ${at} then ${wrap(cell[side])}`);
    return `case when change = '${ONLY_IN[side]}' then ${row} ${cells.join(" ")} end as "${side}"`;
  };
  const column = `([${values.map(({ name }) => literal(name))}]::varchar[])[place + 1] as "column"`;
  const columns = ["change", ...key.map(keyColumn), column, valueColumn("before"), valueColumn("after")];
  return `select ${columns} from (${selectLines(pairs)})`;
}

/** The rows that only one release has, as it has them. */
export function selectOnlyIn(pairs: Pairs, side: Side): string {
  const columns = [...pairs.key, ...pairs.values].flatMap((cell) =>
    cell[side] ? `${cell[side]} as ${quoteName(cell.name)}` : [],
  );
  return `select ${columns} from (${selectLines(only(pairs, ONLY_IN[side]))})`;
}

export function only(pairs: Pairs, change: Change): Pairs {
  return { ...pairs, sql: `from (${pairs.sql}) where change = '${change}'` };
}

/** Repeats a pair for each copy, or for each cell that differs, whose `place` among the values it then has. */
function selectLines({ sql, key, values }: Pairs): string {
  const differing = values.map(({ differs }, at) => `if(${differs}, ${at}, null)`);
  const places = `if(change = 'changed', list_filter([${differing}]::integer[], lambda place: place is not null),
    repeat([null::integer], copies))`;
  const order = (key.length > 0 ? key : values).map((cell) => cell.order);
  return `from (select *, unnest(${places}) as place from (${sql})) order by ${order}, change desc, place`;
}
