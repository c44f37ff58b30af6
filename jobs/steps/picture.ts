import type { LakeReader } from "../../lake/read/reader.js";
import type { Pipeline } from "../../pipelines/define/pipeline.js";
import { chooseFields } from "../../report/charts/choose-fields.js";
import { columnsOf } from "../../report/charts/columns.js";
import { completeChart } from "../../report/charts/complete-chart.js";
import { chartData, type QueryRows } from "../../report/charts/query-rows.js";
import type { ChartFields } from "../../report/define-chart.js";
import { loadDrawing, readGlyphWidths } from "../../report/picture/bundled.js";
import { checkPicture } from "../../report/picture/check-picture.js";
import { toPng } from "../../report/picture/png.js";
import { creditsFor } from "./credit.js";

export const PICTURE_FORMATS = ["svg", "png"] as const;

/**
 * Draws rows that were queried already, from `query.tables`. It never runs `query.sql`: `reader` only looks up colours
 * and the credit.
 */
export async function pictureOf(
  reader: LakeReader,
  pipeline: Pipeline,
  query: QueryRows,
  fields: ChartFields,
  format: (typeof PICTURE_FORMATS)[number],
  warn?: (text: string) => void,
): Promise<Buffer> {
  const style = await pipeline.chartStyle?.();
  const data = chartData(query, style);
  const chosen = { ...chooseFields(fields, columnsOf(data)), title: fields.title ?? "", ...data };
  // DuckDB looks up the colours on its own threads while the drawing code loads.
  const [chart, credits, draw, widths] = await Promise.all([
    completeChart(reader, chosen, style),
    creditsFor(reader, pipeline, style, query.tables),
    loadDrawing(),
    readGlyphWidths(),
  ]);
  checkPicture(chart, warn);
  const svg = draw(chart, { credits, isSample: reader.manifest.sample === true }, widths);
  return format === "png" ? toPng(svg, warn) : Buffer.from(svg);
}
