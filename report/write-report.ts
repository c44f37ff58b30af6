import { readFile } from "node:fs/promises";
import type { LakeReader } from "../lake/read/reader.js";
import type { TableShape } from "../schemas/declare/table.js";
import type { ChartStyle } from "./charts/chart-style.js";
import { findByDeclaredNames } from "./dataset.js";
import type { Chart } from "./define-chart.js";
import { type Credits, indexPage } from "./index-page.js";
import type { OutputFolder } from "./output-folder.js";
import type { HealthFacts, Page, Site } from "./page-data.js";
import { chartsPage } from "./pages/declared-charts.js";
import { healthPage } from "./pages/health.js";
import { modelPage } from "./pages/models.js";
import { withStaleTables } from "./stale-tables.js";

/** What the report needs to know of the lake's pipeline. */
export interface Subject extends Credits {
  readonly charts: readonly Chart[];
  readonly chartStyle?: ChartStyle;
  readonly health: HealthFacts;
  readonly next: Site["next"];
  readonly tables: readonly TableShape[];
}

export async function writeReport(
  reader: LakeReader,
  subject: Subject,
  folder: OutputFolder,
): Promise<{ release: number; held?: string }> {
  const { release, manifest } = reader;
  const { own, tables } = subject;
  findByDeclaredNames(reader, tables);
  const files: Record<string, string> = {};
  // A page opened from disk may load neither modules nor JSON, so data comes as a classic script.
  const addPage = async (id: string, page: Page): Promise<void> => {
    const data = JSON.stringify(await withStaleTables(reader, page));
    files[id] = await folder.add(id, "js", `f1lakePage(${JSON.stringify(id)}, ${data});\n`);
  };

  // The pipeline's charts come first, so that a mistake in one is told at once and leaves no files behind.
  if (subject.charts.length > 0 || !own)
    await addPage("charts", await chartsPage(reader, subject.charts, subject.chartStyle));
  const written = await own?.write(reader, addPage);
  const columnsOf = (table: string): TableShape["columns"] => tables.find(({ name }) => name === table)?.columns ?? {};
  await addPage("model", await modelPage(reader, columnsOf, own));
  await addPage("health", await healthPage(reader, subject.health, own));
  const css = await bundled("report.css");
  await addPage("styles", { datasets: {}, css });

  const site: Site = {
    pipeline: manifest.pipeline,
    views: own?.views,
    isSample: manifest.sample === true,
    release: release.release,
    publishedAt: release.published_at,
    writtenAt: new Date().toISOString(),
    isFailing: subject.health.state === "failing",
    next: subject.next,
    index: written?.index,
    files,
  };
  const assets = {
    script: await folder.add("report", "js", await bundled("report.js")),
    styles: await folder.add("report", "css", css),
    licences: await folder.add("licences", "txt", await bundled("licences.txt")),
  };
  await folder.publish(indexPage(site, release, subject, assets));
  return { release: release.release, held: written?.held };
}

function bundled(name: string): Promise<string> {
  return readFile(new URL(`bundle/${name}`, import.meta.url), "utf8");
}
