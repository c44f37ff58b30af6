import { UsageError } from "../../common/errors.js";
import { explainQueryError } from "../../lake/read/query-errors.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { ChartStyle } from "../charts/chart-style.js";
import { completeChart } from "../charts/complete-chart.js";
import { chartData, readRows } from "../charts/query-rows.js";
import type { Chart } from "../define-chart.js";
import type { DeclaredChart, Page } from "../page-data.js";

export async function chartsPage(
  reader: LakeReader,
  declarations: readonly Chart[],
  style?: ChartStyle,
): Promise<Page> {
  const charts: DeclaredChart[] = [];
  for (const { sql, ...fields } of declarations) {
    const rows = await readRows(reader, sql).catch((error: unknown) => {
      throw new UsageError(
        `Chart "${fields.title}": its query failed. Correct it, or run \`f1lake rebuild\` if its table is new. ${explainQueryError(error).message}`,
      );
    });
    charts.push(await completeChart(reader, { ...fields, ...chartData(rows, style) }, style));
  }
  return { datasets: {}, charts };
}
