import type { DuckDBPreparedStatement } from "@duckdb/node-api";
import { csvCell } from "../../common/csv.js";
import { TextTable } from "../../common/text-table.js";
import type { Value } from "../../common/values.js";
import { counted } from "../../common/wording.js";
import { toPlainValue } from "../../lake/duckdb/plain-value.js";
import { raiseIfCutShort } from "../../lake/duckdb/streaming.js";

export const TEXT_FORMATS = ["table", "csv", "json"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

type Chunks = AsyncIterable<Value[][]>;

/** A result as text, a chunk at a time, so that its size does not matter. `raw` leaves CSV text exactly as stored. */
export async function render(
  statement: DuckDBPreparedStatement,
  format: TextFormat,
  raw = false,
  interrupted?: AbortSignal,
): Promise<AsyncGenerator<string>> {
  const result = await statement.stream();
  const names = result.deduplicatedColumnNames();
  async function* chunks(): Chunks {
    yield* result.yieldConvertedRows(toPlainValue);
    await raiseIfCutShort(result, statement, interrupted);
  }
  if (format === "csv") return asCsv(names, chunks(), raw);
  return format === "json" ? asJson(names, chunks()) : asTable(names, chunks());
}

async function* asTable(names: readonly string[], chunks: Chunks): AsyncGenerator<string> {
  let table: TextTable | undefined;
  let count = 0;
  for await (const rows of chunks) {
    const sized = table ?? new TextTable(names, rows);
    yield (table ? "" : sized.header()) + rows.map((row) => sized.line(row)).join("");
    table = sized;
    count += rows.length;
  }
  yield `${table ? "" : new TextTable(names, []).header()}(${counted(count, "row")})\n`;
}

async function* asJson(names: readonly string[], chunks: Chunks): AsyncGenerator<string> {
  // Written by hand because an object would move a column named "1" to the front.
  const keys = names.map((name) => `${JSON.stringify(name)}:`);
  let separator = "[";
  for await (const rows of chunks) {
    yield separator +
      rows.map((row) => `{${row.map((value, at) => keys[at] + JSON.stringify(value)).join(",")}}`).join(",\n");
    separator = ",\n";
  }
  yield separator === "[" ? "[]\n" : "]\n";
}

async function* asCsv(names: readonly string[], chunks: Chunks, raw: boolean): AsyncGenerator<string> {
  const line = (row: readonly Value[]): string => `${row.map((value) => csvCell(value, raw)).join(",")}\n`;
  yield line(names);
  for await (const rows of chunks) yield rows.map(line).join("");
}
