import type { DuckDBResultReader, DuckDBTypeId } from "@duckdb/node-api";
import { UsageError } from "../../common/errors.js";
import { grouped } from "../../common/wording.js";
import { duckdb } from "../../lake/duckdb/client.js";
import { toPlainValue } from "../../lake/duckdb/plain-value.js";
import { raiseIfCutShort } from "../../lake/duckdb/streaming.js";
import { explainQueryError } from "../../lake/read/query-errors.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { ChartStyle } from "../charts/chart-style.js";
import { toCell } from "../dataset.js";
import type { Chart } from "../define-chart.js";
import type { ColumnKind, DeclaredChart, Page } from "../page-data.js";

/** Past these a browser is slow, and nobody can read the result. */
const MAX_ROWS = { bar: 1000, table: 1000, line: 50_000, dots: 50_000, heatmap: 50_000 };

export async function chartsPage(
  reader: LakeReader,
  declarations: readonly Chart[],
  style?: ChartStyle,
): Promise<Page> {
  const charts: DeclaredChart[] = [];
  for (const chart of declarations) charts.push(await readChart(reader, chart, style));
  return { datasets: {}, charts };
}

async function readChart(reader: LakeReader, { sql, ...chart }: Chart, style?: ChartStyle): Promise<DeclaredChart> {
  const refuse = (problem: string): never => {
    throw new UsageError(`Chart "${chart.title}": ${problem}`);
  };
  const limit = MAX_ROWS[chart.kind];
  const result = await readUpTo(reader, sql, limit + 1).catch((error: unknown) =>
    refuse(
      `its query failed. Correct it, or run \`f1lake rebuild\` if its table is new. ${explainQueryError(error).message}`,
    ),
  );
  if (result.currentRowCount > limit) {
    refuse(`a ${chart.kind} chart takes at most ${grouped(limit)} rows. Aggregate or limit them in its query.`);
  }
  const columns = result.deduplicatedColumnNames();
  const columnKinds = columns.map((_, at) => kindOf(result.columnTypeId(at)));
  for (const name of [chart.x, chart.y, chart.colour]) {
    if (name && !columns.includes(name)) refuse(`its query has no column ${name}, only ${columns.join(", ")}.`);
  }
  const isNumber = (name = ""): boolean => columnKinds[columns.indexOf(name)] === "number";
  if (chart.kind === "bar" && !isNumber(chart.x) && !isNumber(chart.y)) refuse("x or y must be a column of numbers.");
  if (chart.kind === "heatmap" && !isNumber(chart.colour)) refuse("colour must be a column of numbers.");
  if ((chart.kind === "line" || chart.logScale) && chart.kind !== "heatmap" && !isNumber(chart.y)) {
    refuse("y must be a column of numbers.");
  }
  const rows = result.convertRows(toPlainValue).map((row) => row.map(toCell));
  const measures = columns.map(
    (name, at) =>
      style?.measureOf(
        name,
        rows.map((row) => row[at] ?? null),
      ) ?? null,
  );
  return { ...chart, dataset: { sql, columns, rows }, columnKinds, measures };
}

async function readUpTo(reader: LakeReader, sql: string, rows: number): Promise<DuckDBResultReader> {
  const statement = await reader.prepare(sql);
  const result = await statement.streamAndReadUntil(rows);
  await raiseIfCutShort(result, statement);
  return result;
}

function kindOf(type: DuckDBTypeId): ColumnKind {
  const name = duckdb.DuckDBTypeId[type];
  if (/INT$|INTEGER|FLOAT|DOUBLE|DECIMAL/.test(name)) return "number";
  return /^(DATE|TIMESTAMP)/.test(name) ? "time" : "text";
}
