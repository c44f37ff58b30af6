import { readLedger } from "../../bronze/landing/ledger.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { inputsOf } from "../../pipelines/define/graph.js";
import type { Pipeline } from "../../pipelines/define/pipeline.js";
import type { ChartStyle } from "../../report/charts/chart-style.js";

const KAGGLE_PAGE = /^https?:\/\/[^/]+\/datasets\/([\w.-]+\/[\w.-]+)\/versions\/\d+/;

/** The owner/slug of each Kaggle data set in the lake, or of those that fill these Bronze tables. */
export async function kaggleDataSetsOf(reader: LakeReader, tables?: readonly string[]): Promise<string[]> {
  const loads = (await readLedger(reader.snapshot)).filter(
    ({ status, table_name }) => status === "current" && (tables?.includes(table_name) ?? true),
  );
  return [...new Set(loads.flatMap(({ source_url }) => KAGGLE_PAGE.exec(source_url)?.[1] ?? []))].sort();
}

/** The sources whose rows can have reached these tables. */
export async function creditsFor(
  reader: LakeReader,
  pipeline: Pipeline,
  style: ChartStyle | undefined,
  tables: readonly string[],
): Promise<string[]> {
  const upstream = new Set(tables);
  for (const name of upstream) {
    // A model's table declares no inputs, and may have learned from any.
    const isWritten = pipeline.writtenTables?.some((table) => table.name === name);
    const inputs = isWritten ? pipeline.tables.map((table) => table.name) : inputsOf(pipeline, name);
    for (const input of inputs) upstream.add(input);
  }
  const used = pipeline.sources
    .map(({ name, tables }) => ({
      credit: style?.credits[name],
      filled: tables.map(({ name }) => name).filter((name) => upstream.has(name) && reader.release.tables[name]?.rows),
    }))
    .filter(({ filled }) => filled.length > 0);
  const others = used.flatMap(({ credit, filled }) => (credit ? [] : filled));
  const dataSets = others.length > 0 ? await kaggleDataSetsOf(reader, others) : [];
  return [...used.flatMap(({ credit }) => credit ?? []), ...dataSets.map((name) => `${name} on Kaggle`)];
}
