import { lineAfter } from "../../common/sql-text.js";
import type { Database } from "./database.js";

/** A name in a query, and the line that it is on. */
export interface Mention {
  readonly name: string;
  readonly line?: number;
}

/** What DuckDB's parser finds in SQL. */
export interface ParsedQuery {
  readonly statements: number;
  /** As written, with the layer if it has one. The query's own CTEs are not among them. */
  readonly tables: Mention[];
  /** In lower case. `show` stands for a statement that lists tables. */
  readonly tableFunctions: Mention[];
  /** In lower case, with those that are called without brackets, such as `current_date`. */
  readonly functions: Mention[];
  /** Names that the query gives with `as`, in lower case. */
  readonly aliases: string[];
}

/** DuckDB shows a tree only for a select. With a syntax error it has a message, and otherwise it is another statement. */
export interface Unparsed {
  readonly statements: undefined;
  readonly syntaxError?: string;
  readonly line?: number;
}

/** The parts of a node of the parse tree that matter here. */
interface Node {
  readonly type?: unknown;
  readonly class?: string;
  readonly alias?: string;
  readonly query?: unknown;
  readonly query_location?: number;
  readonly catalog_name?: string;
  readonly schema_name?: string;
  readonly table_name?: string;
  readonly function_name?: string;
  readonly column_names?: readonly string[];
  readonly function?: Node;
  readonly cte_name?: string;
  readonly right?: unknown;
  readonly cte_map?: { readonly map?: readonly { readonly key: string; readonly value: Node }[] };
}

interface Reply {
  readonly statements?: readonly Node[];
  readonly error_type?: string;
  readonly error_message?: string;
  readonly position?: string;
}

export async function parseQuery(db: Database, sql: string): Promise<ParsedQuery | Unparsed> {
  const { tree } = await db.row<{ tree: string }>(
    "select json_serialize_sql($1::varchar, skip_empty := true, skip_null := true)::varchar as tree",
    [sql],
  );
  const { statements, error_type, error_message, position }: Reply = JSON.parse(tree);
  if (!statements) {
    const line = position === undefined ? undefined : lineAfter([...sql].slice(0, Number(position)).join(""));
    return { statements, syntaxError: error_type === "parser" ? error_message?.split("\n")[0] : undefined, line };
  }

  const parsed: ParsedQuery = {
    statements: statements.length,
    tables: [],
    tableFunctions: [],
    functions: [],
    aliases: [],
  };
  const bytes = Buffer.from(sql);
  const mention = (name: string, { query_location: at = Infinity }: Node): Mention => ({
    name,
    line: at <= bytes.length ? lineAfter(bytes.toString("utf8", 0, at)) : undefined,
  });
  const visit = (value: unknown, outer: readonly string[]): void => {
    if (typeof value !== "object" || value === null) return;
    const { cte_map, ...node }: Node = value;
    // A CTE sees those before it, and itself only in its recursive half.
    const ctes = [...outer];
    for (const cte of cte_map?.map ?? []) {
      visit(cte.value, ctes);
      ctes.push(folded(cte.key));
    }
    if (node.type === "BASE_TABLE") {
      const name = [node.catalog_name, node.schema_name, node.table_name].filter(Boolean).join(".");
      if (name !== node.table_name || !ctes.includes(folded(name))) parsed.tables.push(mention(name, node));
    }
    if (node.type === "SHOW_REF" && !node.query) parsed.tableFunctions.push(mention("show", node));
    if (node.type === "TABLE_FUNCTION")
      parsed.tableFunctions.push(mention(`${node.function?.function_name}`.toLowerCase(), node));
    // Only the standard's words are called without brackets: `today` alone is a column.
    const called = node.function_name ?? /^(current_|local)\w+$/i.exec(node.column_names?.join(".") ?? "")?.[0];
    if (called) parsed.functions.push(mention(called.toLowerCase(), node));
    if (node.class && node.alias) parsed.aliases.push(node.alias.toLowerCase());
    for (const child of Object.values(node))
      visit(child, node.cte_name && child === node.right ? [...ctes, folded(node.cte_name)] : ctes);
  };
  visit(statements, []);
  return parsed;
}

/** DuckDB ignores the case of ASCII letters alone. */
function folded(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
