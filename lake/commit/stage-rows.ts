import { escapeGlob, literal, quoteName } from "../../common/sql-text.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { Staging } from "../store/staging.js";

/** A query for rows held in JavaScript. A column that a row leaves out is null. */
export async function selectObjects(staging: Staging, columns: Columns, rows: readonly object[]): Promise<string> {
  const lines = rows.map((row) => `${JSON.stringify(row)}\n`);
  const path = await staging.write(lines.join(""), "jsonl");
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const types = Object.entries(columns).map(([name, { type }]) => `${literal(name)}: ${literal(type)}`);
  return `select * from read_json(${literal(escapeGlob(path))}, format = 'newline_delimited', hive_partitioning = false,
    columns = {${types.join(", ")}}, maximum_object_size = ${Math.max(2 ** 24, 4 * longest)})`;
}

/** The declared columns of a query, in order and with the declared types. */
export function selectTyped(columns: Columns, sql: string): string {
  const casts = Object.entries(columns).map(
    ([name, { type }]) => `result.${quoteName(name)}::${type} as ${quoteName(name)}`,
  );
  return `select ${casts.join(", ")} from (\n${sql}\n) as result`;
}

export const PLACE = quoteName("#place");

/** A query's rows, each with its `PLACE` among them. */
export function withPlaces(query: string): string {
  return `select *, row_number() over () as ${PLACE} from (${query})`;
}

/**
 * An aggregate that is the same for the same rows: in any order, unless they come `withPlaces` and that is asked for.
 * Only ever compared within one process.
 */
export function digestOf(columns: readonly string[], isOrdered = false): string {
  return `sum(hash(hash(${[...columns.map(quoteName), ...(isOrdered ? [PLACE] : [])].join(", ")})))::varchar`;
}
