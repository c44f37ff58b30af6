import { literal, nameList, quoteName } from "../../common/sql-text.js";
import type { Column } from "./column.js";
import { defineTable, type Table, type TableDeclaration, type TableName } from "./table.js";

export interface CleanColumn extends Column {
  /** A SQL expression over the Bronze row, which is named `raw`. Defaults to a cast of the column of the same name. */
  readonly from?: string;
}

export interface RejectRule {
  readonly reason: string;
  /** A SQL condition over the typed columns. The Bronze row is at hand as `raw`. */
  readonly when: string;
}

export interface CleanTableDeclaration extends Omit<TableDeclaration, "inputs" | "sql" | "screen" | "columns"> {
  readonly source: TableName;
  readonly columns: Readonly<Record<string, CleanColumn>>;
  /** Tried in order, before the rule that key and required columns have a value. The first match is the reason. */
  readonly reject?: readonly RejectRule[];
  /** An ORDER BY list that puts the row to keep first when a key repeats. The fullest row wins by default. */
  readonly prefer?: string;
  /** Further tables that the checks, expressions or `sql` read. */
  readonly inputs?: readonly TableName[];
  /** Replaces the choice of one row per key. It reads `screened`, where a usable row has no `reject_reason`. */
  readonly sql?: string | URL;
}

/**
 * Declares a Silver table that types one Bronze table, keeps one row per key (with no key, drops exact repeats)
 * and sends unusable rows to `silver.quarantine`.
 */
export function defineCleanTable(declaration: CleanTableDeclaration): Table {
  const { source, reject: _reject, prefer: _prefer, inputs = [], ...rest } = declaration;
  return defineTable({
    ...rest,
    inputs: [source, ...inputs],
    screen: { source, sql: screenSql(declaration) },
    sql: declaration.sql ?? keepOneSql(declaration),
  });
}

function screenSql({ source, columns, key, reject = [] }: CleanTableDeclaration): string {
  const typed = Object.entries(columns).map(
    ([name, { type, from }]) => `try_cast(${from ?? `raw.${quoteName(name)}`} as ${type}) as ${quoteName(name)}`,
  );
  const missing = Object.entries(columns)
    .filter(([name, { required }]) => required || key.includes(name))
    .map(([name]) => ({ reason: `${name} is missing`, when: `${quoteName(name)} is null` }));
  const rules = [...reject, ...missing].map(({ reason, when }) => `when ${when} then ${literal(reason)}`);
  return `with typed as (select ${typed.join(",\n")}, raw from ${source} as raw)
    select * exclude (raw),
      ${rules.length > 0 ? `case ${rules.join("\n")} end` : "null::varchar"} as reject_reason,
      to_json(raw)::varchar as source_row, raw.source_url as source_url, raw.load_id as load_id
    from typed`;
}

function keepOneSql({ columns, key, prefer, distributed }: CleanTableDeclaration): string {
  const names = Object.keys(columns);
  const others = names.filter((name) => !key.includes(name));
  // DuckDB would push the filter below the casts and so run them twice; it pushes nothing through an unnest.
  const fenced = "(select * exclude (reject_reason), unnest([reject_reason]) as reject_reason from screened)";
  const usable = `${nameList(names)} from ${distributed ? "screened" : fenced} where reject_reason is null`;
  if (key.length === 0 || others.length === 0) return `select distinct ${usable}`;
  const nulls = others.map((name) => `(${quoteName(name)} is null)::int`).join(" + ");
  // The values themselves break the last tie, so the choice never depends on the order of arrival.
  const order = [prefer, nulls, nameList(others)].filter(Boolean).join(", ");
  return `select ${usable} qualify row_number() over (partition by ${nameList(key)} order by ${order}) = 1`;
}
