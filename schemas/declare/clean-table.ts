import { literal, nameList, quoteName } from "../../common/sql-text.js";
import type { Column } from "./column.js";
import { describeCell, lostCellsCheck } from "./lost-cells.js";
import { defineTable, type Table, type TableDeclaration, type TableName } from "./table.js";

export interface CleanColumn extends Column {
  /** A SQL expression over the Bronze row, which is named `raw`. Defaults to a cast of the column of the same name. */
  readonly from?: string;
  /**
   * Values that cannot be used, tried in order. A match makes the value null, with a warning. If that leaves a key or
   * required column empty, the row goes to the quarantine with the rule's reason.
   */
  readonly unusable?: readonly CellRule[];
  /** SQL for the final value, over the typed columns once their unusable values are null. It may read this one too. */
  readonly derived?: string;
}

export interface RejectRule {
  readonly reason: string;
  /** A SQL condition over the typed columns. The Bronze row is at hand as `raw`. */
  readonly when: string;
}

export interface CellRule extends RejectRule {
  /** SQL for the cell as the source has it, to quote in the warning. Defaults to the typed value. */
  readonly written?: string;
}

export interface CleanTableDeclaration extends Omit<TableDeclaration, "inputs" | "sql" | "screen" | "columns"> {
  readonly source: TableName;
  readonly columns: Readonly<Record<string, CleanColumn>>;
  /** Tried in order, before the rule that key and required columns have a value. The first match is the reason. */
  readonly reject?: readonly RejectRule[];
  /** An ORDER BY list that puts the row to keep first when a key repeats. The fullest row wins by default. */
  readonly prefer?: string;
  /** SQL that names a row to a reader in the warning about its cells. It reads the row as `screened`. */
  readonly rowName?: string;
  /** Further tables that the checks, expressions or `sql` read. */
  readonly inputs?: readonly TableName[];
  /** Replaces the choice of one row per key. It reads `screened`, where a usable row has no `reject_reason`. */
  readonly sql?: string | URL;
}

/**
 * Declares a Silver table that types one Bronze table, keeps one row per key (with no key, drops exact repeats)
 * and sends unusable rows to `silver.quarantine`. An unusable cell that a row can do without costs only that cell.
 */
export function defineCleanTable(declaration: CleanTableDeclaration): Table {
  const {
    source,
    reject: _reject,
    prefer: _prefer,
    rowName: _rowName,
    inputs = [],
    checks = [],
    ...rest
  } = declaration;
  const mayLoseCells = Object.values(declaration.columns).some(({ unusable }) => unusable?.length);
  return defineTable({
    ...rest,
    inputs: [source, ...inputs],
    screen: { source, sql: screenSql(declaration) },
    sql: declaration.sql ?? keepOneSql(declaration),
    checks: mayLoseCells ? [...checks, lostCellsCheck(declaration)] : checks,
  });
}

const faultOf = (name: string): string => quoteName(`${name}__fault`);

function screenSql({ source, columns, key, reject = [] }: CleanTableDeclaration): string {
  const all = Object.entries(columns).map(([name, column]) => ({ ...column, name, id: quoteName(name) }));
  const judged = all.filter(({ unusable }) => unusable?.length);
  const needed = all.filter(({ name, required }) => required || key.includes(name));

  const read = all.map(({ id, type, from }) => `try_cast(${from ?? `raw.${id}`} as ${type}) as ${id}`);
  const faults = judged.map(({ name, unusable = [] }) => `${firstReason(unusable)} as ${faultOf(name)}`);
  // A needed value that is unusable costs the row, so it is not described unless another can take its place.
  const lost = judged
    .filter((column) => column.derived || !needed.includes(column))
    .map(({ name, id, unusable = [] }) => {
      const written = unusable.find((rule) => rule.written)?.written ?? id;
      return `case when ${faultOf(name)} is not null then ${describeCell(faultOf(name), written)} end`;
    });
  const emptied = all.map(({ name, id, unusable }) =>
    unusable?.length ? `case when ${faultOf(name)} is null then ${id} end as ${id}` : id,
  );
  const final = all.map(({ id, type, derived }) => (derived ? `try_cast(${derived} as ${type}) as ${id}` : id));
  const verdicts = [
    ...reject.map(({ reason, when }) => `when ${when} then ${literal(reason)}`),
    ...needed.map(({ name, id, unusable }) => {
      const missing = literal(`${name} is missing`);
      return `when ${id} is null then ${unusable?.length ? `coalesce(${faultOf(name)}, ${missing})` : missing}`;
    }),
  ];

  const lostCells = lost.length > 0 ? `concat_ws(' and ', ${lost.join(",\n")})` : "''";
  // Columns are listed because Spark has no `* replace`.
  const others = `* exclude (${nameList(Object.keys(columns))})`;
  const steps = [
    faults.length > 0 && `*, ${faults.join(",\n")}`,
    faults.length > 0 && `${emptied.join(",\n")}, ${others}, ${lostCells} as lost_cells`,
    all.some(({ derived }) => derived) && `${final.join(",\n")}, ${others}`,
  ];
  const typed = steps
    .filter(Boolean)
    .reduce((rows, step) => `select ${step} from (${rows})`, `select ${read.join(",\n")}, raw from ${source} as raw`);
  return `with typed as (${typed})
    select * exclude (${["raw", ...judged.map(({ name }) => faultOf(name))].join(", ")}),
      ${verdicts.length > 0 ? `case ${verdicts.join("\n")} end` : "null::varchar"} as reject_reason,
      to_json(raw)::varchar as source_row, raw.source_url as source_url, raw.load_id as load_id
    from typed`;
}

function firstReason(rules: readonly RejectRule[]): string {
  return `case ${rules.map(({ reason, when }) => `when ${when} then ${literal(reason)}`).join(" ")} end`;
}

function usableRows({ columns, distributed }: CleanTableDeclaration): string {
  // DuckDB would push the filter below the casts and so run them twice; it pushes nothing through an unnest.
  const fenced = "(select * exclude (reject_reason), unnest([reject_reason]) as reject_reason from screened)";
  return `${nameList(Object.keys(columns))} from ${distributed ? "screened" : fenced} where reject_reason is null`;
}

function keepOneSql(declaration: CleanTableDeclaration): string {
  const { columns, key, prefer } = declaration;
  const others = Object.keys(columns).filter((name) => !key.includes(name));
  const usable = usableRows(declaration);
  if (key.length === 0 || others.length === 0) return `select distinct ${usable}`;
  const nulls = others.map((name) => `(${quoteName(name)} is null)::int`).join(" + ");
  // The values themselves break the last tie, so the choice never depends on the order of arrival.
  const order = [prefer, nulls, nameList(others)].filter(Boolean).join(", ");
  return `select ${usable} qualify row_number() over (partition by ${nameList(key)} order by ${order}) = 1`;
}
