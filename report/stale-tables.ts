import { allOf } from "../common/promises.js";
import type { LakeReader } from "../lake/read/reader.js";
import type { Dataset, Page } from "./page-data.js";

/** Notes on each of the page's data sets which stale tables its query reads, so that its card can say so. */
export async function withStaleTables(reader: LakeReader, page: Page): Promise<Page> {
  const staleTables = Object.keys(reader.release.stale ?? {});
  if (staleTables.length === 0) return page;
  const noted = async (dataset: Dataset): Promise<Dataset> => {
    // Few of a site's thousands of queries name such a table, and only those need parsing.
    const named = staleTables.filter((table) => dataset.sql.toLowerCase().includes(table.replace(/^\w+\./, "")));
    const read = named.length > 0 ? await reader.expose(dataset.sql) : [];
    const stale = named.filter((table) => read.includes(table));
    return stale.length > 0 ? { ...dataset, stale } : dataset;
  };
  const datasets = Object.entries(page.datasets).map(async ([name, dataset]) => [name, await noted(dataset)] as const);
  const charts = page.charts?.map(async (chart) => ({ ...chart, dataset: await noted(chart.dataset) }));
  return { ...page, datasets: Object.fromEntries(await allOf(datasets)), charts: charts && (await allOf(charts)) };
}
