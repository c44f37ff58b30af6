import { anyRef, type Subject, volumeId } from "../../../formula1/archive/shelf.js";
import type { Dataset, Page } from "../../../page-data.js";
import { loadPage } from "../../data.js";
import { site } from "../site.js";

/** The volume that holds `ref`, if any does. */
export async function loadVolume(subject: Subject, ref: string): Promise<Page> {
  const number = site.shelves[subject].findLastIndex((first) => first <= ref);
  return number < 0 ? { datasets: {} } : loadPage(volumeId(subject, number));
}

/** One page of a volume: its own rows, with the queries that give only those. */
export function pageOf(volume: Page, ref: string): Page {
  const narrowed = (dataset: Dataset): Dataset => {
    const [column = ""] = dataset.columns;
    return {
      ...dataset,
      sql: dataset.sql.replace(anyRef(column), () => `${column} = '${ref.replaceAll("'", "''")}'`),
      rows: dataset.rows.filter(([first]) => first === ref),
    };
  };
  return {
    datasets: Object.fromEntries(Object.entries(volume.datasets).map(([name, each]) => [name, narrowed(each)])),
  };
}
