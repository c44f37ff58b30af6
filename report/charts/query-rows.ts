import type { Value } from "../../common/values.js";
import { toPlainValue } from "../../lake/duckdb/plain-value.js";
import { raiseIfCutShort } from "../../lake/duckdb/streaming.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { toCell } from "../dataset.js";
import { MAX_CHART_ROWS } from "../define-chart.js";
import type { ColumnKind, DeclaredChart } from "../page-data.js";
import type { ChartStyle } from "./chart-style.js";

/** A query's result as plain data, which may come from another process. */
export interface QueryRows {
  readonly sql: string;
  /** Those that the query read. */
  readonly tables: readonly string[];
  readonly names: readonly string[];
  /** As DuckDB writes them. */
  readonly types: readonly string[];
  readonly rows: readonly (readonly Value[])[];
}

export type ChartData = Pick<DeclaredChart, "dataset" | "columnKinds" | "measures">;

/** Stops soon after the most that a chart takes, however many rows the query has. */
export async function readRows(reader: LakeReader, sql: string): Promise<QueryRows> {
  const tables: string[] = [];
  const statement = await reader.prepare(sql, (read) => tables.push(...read));
  const result = await statement.streamAndReadUntil(MAX_CHART_ROWS + 1);
  await raiseIfCutShort(result, statement);
  return {
    sql,
    tables,
    names: result.deduplicatedColumnNames(),
    types: result.columnTypes().map(String),
    rows: result.convertRows(toPlainValue),
  };
}

export function chartData({ sql, names, types, rows: values }: QueryRows, style?: ChartStyle): ChartData {
  const rows = values.map((row) => row.map(toCell));
  const measures = names.map(
    (name, at) =>
      style?.measureOf(
        name,
        rows.map((row) => row[at] ?? null),
      ) ?? null,
  );
  return { dataset: { sql, columns: names, rows }, columnKinds: types.map(kindOf), measures };
}

function kindOf(type: string): ColumnKind {
  if (/^(\w*INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(.*\))$/.test(type)) return "number";
  return /^(DATE|TIMESTAMP[\w ]*)$/.test(type) ? "time" : "text";
}
