// DuckDB keeps a query from other files and addresses. Its parse tree gives the clearer error, and also keeps it from
// what DuckDB has no switch for: reading settings and the catalog, and the table functions that turn logging on.

import { UsageError } from "../../common/errors.js";
import { didYouMean, similarNames } from "../../common/similar.js";
import { byLayer, LAYERS } from "../../common/table-names.js";
import type { ParsedQuery, Unparsed } from "../../lake/duckdb/parse-query.js";

const TABLE_FUNCTIONS = ["range", "generate_series", "unnest", "json_each", "json_tree"];
/** These read settings or the catalog, bind SQL that is given as text, or write to DuckDB's log. */
const REFUSED_FUNCTIONS =
  /^(current_setting|getenv|getvariable|json_serialize_plan|write_log|get_block_size|format_type|pg_get_\w+)$/;
const LISTS_TABLES = /^(show$|(\w+\.)*(information_schema\.|pg_|duckdb_|sqlite_|pragma_))/i;
const ONLY_TABLES = "A query can read the lake's tables and nothing else";

/** The lake's tables that a query reads. Throws if it reads anything else, or is not one SELECT. */
export function vetQuery(parsed: ParsedQuery | Unparsed, all: readonly string[]): string[] {
  if (parsed.statements === undefined) {
    throw new UsageError(
      parsed.syntaxError
        ? `Parser Error: ${parsed.syntaxError}${parsed.line ? ` (line ${parsed.line})` : ""}`
        : "The lake is read-only, and a query must be one SELECT. Use WITH in place of a temporary table, and give a PIVOT its values with IN (...).",
    );
  }
  if (parsed.statements !== 1) throw new UsageError("Send exactly one SELECT in each call.");
  const [refused] = [
    ...parsed.tableFunctions.filter(({ name }) => !TABLE_FUNCTIONS.includes(name)),
    ...parsed.functions.filter(({ name }) => REFUSED_FUNCTIONS.test(name)),
  ];
  if (refused) throw notAllowed(refused.name);
  return [...new Set(parsed.tables.map(({ name }) => resolveTable(name, all)))];
}

/** As DuckDB does: a name without a layer is looked for in each in turn. */
export function resolveTable(written: string, all: readonly string[]): string {
  const name = written.toLowerCase();
  const found = [name, ...LAYERS.map((layer) => `${layer}.${name}`)].find((each) => all.includes(each));
  if (found) return found;
  if (LISTS_TABLES.test(name)) throw notAllowed(written);
  if (/[/\\:]|\.(csv|json|parquet)/.test(name)) throw new UsageError(`${ONLY_TABLES}: no file or address.`);
  const hints = [didYouMean(similarNames(name, byLayer(all))), "find_tables searches them all."];
  throw new UsageError(`There is no table ${written}. ${hints.filter(Boolean).join(" ")}`);
}

function notAllowed(name: string): UsageError {
  const hint = LISTS_TABLES.test(name) ? " For tables and columns, use find_tables and describe_table." : "";
  return new UsageError(`${ONLY_TABLES}, so ${name} is not allowed.${hint}`);
}
