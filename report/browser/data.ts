import type { Dataset, Page, Site } from "../page-data.js";

export { distinct, extent, groupBy, total } from "./lists.js";

declare global {
  interface Window {
    /** Each data file calls this. */
    f1lakePage(id: string, page: Page): void;
  }
}

export const site: Site = JSON.parse(document.getElementById("site")?.textContent ?? "");

/** A data set with its rows as objects. */
export interface Rows<T> extends Dataset {
  readonly all: T[];
}

const pages = new Map<string, Page>();
window.f1lakePage = (id, page) => void pages.set(id, page);

export async function loadPage(id: string): Promise<Page> {
  if (!pages.has(id)) {
    const script = document.createElement("script");
    script.src = site.files[id] ?? "";
    await new Promise((settle) => {
      script.onload = script.onerror = settle;
      document.head.append(script);
    });
    script.remove();
  }
  const page = pages.get(id);
  if (page) return page;
  throw new Error(
    "This page's data could not be loaded. Reload, in case the report was refreshed. If it was copied, " +
      "the folder f1lake-assets has to go with index.html.",
  );
}

export function rowsOf<T>(page: Page, name: string): Rows<T> {
  const dataset = page.datasets[name] ?? { sql: "", columns: [], rows: [] };
  const all = dataset.rows.map((row) => Object.fromEntries(dataset.columns.map((column, at) => [column, row[at]])));
  return { ...dataset, all: all as T[] };
}
