import { LAYERS } from "../../common/table-names.js";
import type { Database } from "../duckdb/database.js";
import { parseQuery } from "../duckdb/parse-query.js";

const LISTS_TABLES = /\b(information_schema|pg_\w+|duckdb_\w+|sqlite_\w+|show)\b/i;
const TABLE_COMMENTS = /\b(information_schema|duckdb_views)\b/;
const COLUMN_COMMENTS = /\b(information_schema\.columns|duckdb_columns|pg_description)\b/;
/** These take a table's name as an argument. */
const NAMES_A_TABLE = /^(query(_table)?|histogram(_values)?|pragma_(table_info|show))$/;

export interface TablesRead {
  readonly tables: readonly string[];
  /** It asks which tables or columns there are. */
  readonly listsTables: boolean;
  /** It may ask for the descriptions of the tables, or of their columns too. */
  readonly comments?: "tables" | "columns";
  /** It may work out a table's name as it runs. */
  readonly computesNames: boolean;
}

/**
 * Which of these tables `sql` reads, by its parse tree. Where the tree cannot tell, as for `create temp table` or
 * `query_table`, any word of the text may be a table.
 */
export async function tablesRead(db: Database, sql: string, all: readonly string[]): Promise<TablesRead> {
  const parsed = await parseQuery(db, sql);
  const hasTree =
    parsed.statements !== undefined && !parsed.tableFunctions.some(({ name }) => NAMES_A_TABLE.test(name));
  const names = hasTree
    ? [...parsed.tables, ...parsed.tableFunctions].map(({ name }) => name.toLowerCase())
    : [
        ...sql
          .toLowerCase()
          .replaceAll('"', "")
          .matchAll(/\w+(\.\w+)*/g),
      ].map(([name]) => name);
  const mentions = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  return {
    tables: [...new Set(names.flatMap((name) => resolveName(name, all) ?? []))],
    listsTables: mentions(LISTS_TABLES),
    comments: mentions(COLUMN_COMMENTS) ? "columns" : mentions(TABLE_COMMENTS) ? "tables" : undefined,
    computesNames: !hasTree && /\bquery(_table)?\s*\(/i.test(sql),
  };
}

/** As DuckDB does: a name without a layer is looked for in each in turn. */
function resolveName(written: string, all: readonly string[]): string | undefined {
  const [table, layer = ""] = written.split(".").reverse();
  return (LAYERS.includes(layer) ? [layer] : LAYERS)
    .map((each) => `${each}.${table}`)
    .find((name) => all.includes(name));
}
