import type { Dataset } from "../../page-data.js";
import { slug } from "../address.js";
import { site } from "../data.js";
import { joined } from "../format.js";
import { type Table, toCsv, withNames } from "./csv.js";
import { button, type Child, el, fill } from "./dom.js";
import { imageOf } from "./image.js";
import { notice, type View } from "./layout.js";
import { rawTable } from "./table.js";

/** What a reader can take away from a card, as it stands when asked. */
export interface Sources {
  readonly title: string;
  readonly datasets: () => readonly Dataset[];
  readonly csv?: () => Table;
  readonly picture: () => readonly Child[];
}

/** A file's address need only last until the browser has begun to save it. */
const SAVING_MS = 60_000;

let shown: View = { title: "", content: [] };

/** The page gives its cards' files their heading, and names for their rows. */
export function setShownView(view: View): void {
  shown = view;
}

/** The buttons under a card, and the panel that SQL and Data open. */
export function sourcePanel({ title, datasets, csv, picture }: Sources): { element: HTMLElement; refresh(): void } {
  const views: Record<string, (dataset: Dataset) => Child[]> = {
    SQL: ({ sql }) => [el("pre", { tabindex: "0" }, el("code", {}, sql))],
    Data: (dataset) => rawTable(`Rows of ${title}`, named(dataset)),
  };
  const panel = el("div", "source");
  let open: string | undefined;
  const refresh = (): void => {
    for (const each of toggles) each.setAttribute("aria-expanded", String(each.textContent === open));
    fill(panel, ...datasets().flatMap((dataset) => views[open ?? ""]?.(dataset) ?? []));
  };
  const [first] = datasets();
  const toggles = Object.keys(first ? views : {}).map((name) =>
    button(
      { class: "link", "aria-expanded": "false" },
      () => {
        open = open === name ? undefined : name;
        refresh();
      },
      name,
    ),
  );
  const saver = (text: string, extension: string, make: () => Promise<Blob>): HTMLElement =>
    button(
      { class: "link", title: `Save as ${extension.toUpperCase()}` },
      () =>
        make().then(
          (file) => save(file, `${fileName(title)}.${extension}`),
          (error: Error) => fill(panel, notice(`It could not be saved. ${error.message}`, "problem")),
        ),
      text,
    );
  const rows = csv ?? (first && (() => datasets()[0] ?? first));
  const savers = [
    rows && saver("CSV", "csv", async () => new Blob([toCsv(named(rows()))], { type: "text/csv" })),
    saver("Image", "png", async () => imageOf([el("p", "context", pageHeading()), ...picture()])),
  ];
  return { element: el("div", "sources", el("div", {}, ...toggles, ...savers), panel), refresh };
}

function named(table: Table): Table {
  return (shown.names ?? []).reduce(withNames, table);
}

function pageHeading(): string {
  return joined(site.isSample && "Fictional sample", shown.title, document.querySelector(".context")?.textContent);
}

function fileName(title: string): string {
  return slug(joined(site.isSample && "sample", shown.fileName ?? shown.title, title)).slice(0, 100);
}

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_MS);
}
