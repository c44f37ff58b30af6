import { lineAfter, withoutTextAndComments } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { type ParsedQuery, parseQuery } from "../../lake/duckdb/parse-query.js";
import { SqlError } from "../define/sql-error.js";

/** Parses SQL that must be one select. */
export async function parseTable(db: Database, sql: string): Promise<ParsedQuery> {
  const parsed = await parseQuery(db, sql);
  if (parsed.statements === 1) return parsed;
  if (parsed.statements !== undefined)
    throw new SqlError("a table is one query. Make the steps CTEs, or tables of their own.");
  if (parsed.syntaxError) throw new SqlError(`${parsed.syntaxError}. Correct the SQL.`, parsed.line);
  const code = withoutTextAndComments(sql);
  const pivot = /^\s*(create|insert|copy)\b/i.test(code) ? -1 : code.search(/\bpivot(_wider)?\b/i);
  const problem =
    pivot < 0
      ? "a table is one query, without create, insert or the like. Keep only the select."
      : "a table's columns may not change with its data, so a pivot must list its values. Write, for one: on compound in ('SOFT', 'HARD').";
  throw new SqlError(problem, lineAfter(sql.slice(0, pivot < 0 ? code.search(/\S/) : pivot)));
}
