import { withoutTextAndComments } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { lineAfter, Slip } from "../define/slip.js";

export interface Mention {
  readonly name: string;
  readonly line?: number;
}

/** What DuckDB's parser finds in a query. */
export interface Parse {
  /** As written, with the layer if it has one. The query's own CTEs are not among them. */
  readonly tables: Mention[];
  /** Table functions that read what is not in the lake, or name their table only when they run. */
  readonly outside: Mention[];
  /** Functions whose result changes from run to run. */
  readonly unsteady: Mention[];
  /** Names that the query gives with `as`. */
  readonly aliases: string[];
}

const OUTSIDE = /^(read_|parquet_|sniff_csv$|glob$|query(_table)?$|enable_|json_execute)|_scan$/;
const UNSTEADY =
  /^(now|today|random|uuid(v[47])?|gen_random_uuid|(get_)?current_(date|(local)?time(stamp)?)|localtime(stamp)?|transaction_timestamp)$/;

/** The parts of a node of the syntax tree that matter here. */
interface Node {
  readonly type?: unknown;
  readonly class?: string;
  readonly alias?: string;
  readonly query_location?: number;
  readonly catalog_name?: string;
  readonly schema_name?: string;
  readonly table_name?: string;
  readonly function_name?: string;
  readonly column_names?: readonly string[];
  readonly function?: Node;
  readonly cte_name?: string;
  readonly cte_map?: { readonly map?: readonly { readonly key: string; readonly value: Node }[] };
}

interface Reply {
  readonly statements?: readonly Node[];
  readonly error_type?: string;
  readonly error_message?: string;
  readonly position?: string;
}

export async function parseQuery(db: Database, sql: string): Promise<Parse> {
  const { tree } = await db.row<{ tree: string }>(
    "select json_serialize_sql($1::varchar, skip_empty := true, skip_null := true)::varchar as tree",
    [sql],
  );
  const reply: Reply = JSON.parse(tree);
  if (!reply.statements) throw unparsed(sql, reply);
  if (reply.statements.length !== 1)
    throw new Slip("a table is one query. Make the steps CTEs, or tables of their own.");

  const parse: Parse = { tables: [], outside: [], unsteady: [], aliases: [] };
  const bytes = Buffer.from(sql);
  const mention = (name: string, { query_location: at = Infinity }: Node): Mention => ({
    name,
    line: at <= bytes.length ? lineAfter(bytes.toString("utf8", 0, at)) : undefined,
  });
  const visit = (value: unknown, outer: readonly string[]): void => {
    if (typeof value !== "object" || value === null) return;
    const { cte_map, ...node }: Node = value;
    // A CTE sees those before it, and itself only if it is recursive.
    const steps = [...outer, ...(node.cte_name ? [node.cte_name.toLowerCase()] : [])];
    for (const step of cte_map?.map ?? []) {
      visit(step.value, steps);
      steps.push(step.key.toLowerCase());
    }
    if (node.type === "BASE_TABLE") {
      const name = [node.catalog_name, node.schema_name, node.table_name].filter(Boolean).join(".");
      if (!steps.includes(name.toLowerCase())) parse.tables.push(mention(name, node));
    }
    const source = node.type === "TABLE_FUNCTION" ? node.function?.function_name : undefined;
    if (source && OUTSIDE.test(source)) parse.outside.push(mention(source, node));
    const called = (node.function_name ?? node.column_names?.join("."))?.toLowerCase();
    // Only the standard's words are called without brackets: `today` alone is a column.
    if (called && UNSTEADY.test(called) && (node.function_name || /^(current|local)/.test(called))) {
      parse.unsteady.push(mention(called, node));
    }
    if (node.class && node.alias) parse.aliases.push(node.alias.toLowerCase());
    for (const child of Object.values(node)) visit(child, steps);
  };
  visit(reply.statements, []);
  return parse;
}

function unparsed(sql: string, { error_type, error_message, position }: Reply): Slip {
  if (error_type === "parser") {
    const before = position === undefined ? undefined : [...sql].slice(0, Number(position)).join("");
    return new Slip(
      `${error_message?.split("\n")[0]}. Correct the SQL.`,
      before === undefined ? undefined : lineAfter(before),
    );
  }
  const code = withoutTextAndComments(sql);
  const pivot = /^\s*(create|insert|copy)\b/i.test(code) ? -1 : code.search(/\bpivot(_wider)?\b/i);
  const problem =
    pivot < 0
      ? "a table is one query, without create, insert or the like. Keep only the select."
      : "a table's columns may not change with its data, so a pivot must list its values. Write, for one: on compound in ('SOFT', 'HARD').";
  return new Slip(problem, lineAfter(sql.slice(0, pivot < 0 ? code.search(/\S/) : pivot)));
}
