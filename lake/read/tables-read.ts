import type { Database } from "../duckdb/database.js";

const TABLE_REFERENCE = /"schema_name":"(\w*)","table_name":"(\w+)"/g;

/**
 * Tells whether `sql` reads a table, by its parse tree: a column that is named like a table must not have that table
 * downloaded. Of a statement that has no tree to show, any table may be read.
 */
export async function tablesRead(db: Database, sql: string): Promise<(table: string) => boolean> {
  const { tree } = await db.row<{ tree: string }>("select json_serialize_sql($1::varchar)::varchar as tree", [sql]);
  if (!tree.startsWith('{"error":false') || tree.includes('"type":"SHOW_REF"')) return () => true;
  const read = new Set([...tree.toLowerCase().matchAll(TABLE_REFERENCE)].map(([, layer, name]) => `${layer}.${name}`));
  return (table) => read.has(table) || read.has(table.slice(table.indexOf(".")));
}
