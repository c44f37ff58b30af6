import { readFile } from "node:fs/promises";
import type { LakeReader } from "../lake/read/reader.js";
import { tablesOf } from "../lake/read/releases.js";
import type { Columns } from "../schemas/declare/column.js";
import type { Chart } from "./define-chart.js";
import { historyPage } from "./formula1/history.js";
import { listRaces, racePages } from "./formula1/races.js";
import { listSeasons, seasonPages } from "./formula1/seasons.js";
import { indexPage } from "./index-page.js";
import type { OutputFolder } from "./output-folder.js";
import type { HealthFacts, Page, Site } from "./page-data.js";
import { chartsPage } from "./pages/declared-charts.js";
import { healthPage } from "./pages/health.js";
import { modelPage } from "./pages/models.js";

/** A lake with these gets the Formula 1 pages, whatever its pipeline is called. */
const FORMULA1_TABLES = ["silver.session_map", "gold.race_pace", "gold.driver_championship"];

/** What the report needs to know of the lake's pipeline. */
export interface Subject {
  readonly charts: readonly Chart[];
  /** The owner/slug of each Kaggle data set in the lake, to credit. */
  readonly kaggleDataSets: readonly string[];
  readonly health: HealthFacts;
  readonly columnsOf: (table: string) => Columns;
}

export async function writeReport(reader: LakeReader, subject: Subject, folder: OutputFolder): Promise<Site> {
  const { release, manifest } = reader;
  const files: Record<string, string> = {};
  // A page opened from disk may load neither modules nor JSON, so data comes as a classic script.
  const addPage = async (id: string, page: Page): Promise<void> => {
    files[id] = await folder.add(id, "js", `f1lakePage(${JSON.stringify(id)}, ${JSON.stringify(page)});\n`);
  };

  const isFormula1 = FORMULA1_TABLES.every((name) => tablesOf(release).includes(name));
  // The pipeline's charts come first, so that a mistake in one is told at once and leaves no files behind.
  if (subject.charts.length > 0 || !isFormula1) await addPage("charts", await chartsPage(reader, subject.charts));
  const races = isFormula1 ? await listRaces(reader) : [];
  const seasons = isFormula1 ? await listSeasons(reader) : [];
  if (isFormula1) {
    for await (const [id, page] of racePages(reader, races)) await addPage(id, page);
    for await (const [id, page] of seasonPages(reader, seasons)) await addPage(id, page);
    await addPage("history", await historyPage(reader));
  }
  await addPage("model", await modelPage(reader, subject.columnsOf));
  await addPage("health", await healthPage(reader, subject.health));

  const site: Site = {
    pipeline: manifest.pipeline,
    isFormula1,
    isSample: manifest.sample === true,
    release: release.release,
    publishedAt: release.published_at,
    writtenAt: new Date().toISOString(),
    races,
    seasons,
    files,
  };
  const assets = {
    script: await folder.add("report", "js", await bundled("report.js")),
    styles: await folder.add("report", "css", await bundled("report.css")),
    licences: await folder.add("licences", "txt", await bundled("licences.txt")),
  };
  await folder.publish(indexPage(site, release, subject.kaggleDataSets, assets));
  return site;
}

function bundled(name: string): Promise<string> {
  return readFile(new URL(`bundle/${name}`, import.meta.url), "utf8");
}
