import { ledgerTable } from "../../bronze/landing/ledger.js";
import { withoutTextAndComments } from "../../common/sql-text.js";
import { bareName } from "../../common/table-names.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { type Pipeline, tablesByName } from "../define/pipeline.js";

/** A temporary view of an input as a build sees it, where a query would see it otherwise. */
export interface StandIn {
  /** What the table's SQL calls the input. */
  readonly name: string;
  readonly view: string;
  readonly statement: string;
}

const IS_CURRENT = "load_id in (select load_id from bronze.loads where status = 'current')";

/** `sql` is all that the table runs. */
export function standInsFor(pipeline: Pipeline, table: Table, sql: string): StandIn[] {
  const inputs = [...tablesByName(pipeline).values()].filter(({ name }) => table.inputs.includes(name));
  const nameOf = (input: TableShape): string => (table.kind === "built-in" && input.declaredName) || input.name;
  const words = new Set(sql.toLowerCase().match(/\w+/g));
  const exactNames = (pipeline.nameColumns ?? []).filter(
    (column) => words.has(column) && !table.own?.nameColumns?.includes(column),
  );
  return inputs.flatMap((input) => {
    const name = nameOf(input);
    const isBronze = input.name.startsWith("bronze.");
    const hasVersions = isBronze && input !== ledgerTable;
    const exact = exactNames.filter((column) => !isBronze && input.columns[column]?.type === "VARCHAR");
    const reasons = [
      ...(hasVersions ? ["Only the current version of each load counts."] : []),
      ...(name === input.name ? [] : [`The built-in ${name} gave its name up to a table of yours.`]),
      ...(exact.length > 0 ? ["A build compares names with their case and accents."] : []),
    ];
    if (reasons.length === 0) return [];
    // The view keeps the bare name, by which the SQL may read the input, unless that would hide another.
    const isShared = inputs.some((other) => other !== input && bareName(nameOf(other)) === bareName(name));
    const view = isShared ? name.replace(".", "_") : bareName(name);
    const replaced = exact.map((column) => `${column} collate "binary" as ${column}`).join(", ");
    const select = `select *${replaced && ` replace (${replaced})`} from ${input.name}`;
    const statement = `-- ${reasons.join(" ")}\ncreate or replace temp view "${view}" as\n${select}`;
    return [{ name, view, statement: hasVersions ? `${statement}\nwhere ${IS_CURRENT}` : statement }];
  });
}

export function withStandIns(sql: string, standIns: readonly StandIn[]): string {
  const code = withoutTextAndComments(sql);
  return sql.replace(/("?)\b(bronze|silver|gold)\1\s*\.\s*("?)(\w+)\3/gi, (found, quote, layer, _, table, at) => {
    const standIn = standIns.find(({ name }) => name === `${layer}.${table}`.toLowerCase());
    const isCode = quote !== "" || code[at] === found[0];
    return standIn && isCode ? `temp.${standIn.view}` : found;
  });
}
