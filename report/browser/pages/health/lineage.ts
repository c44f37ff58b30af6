import { bareName } from "../../../../common/table-names.js";
import type { LineageTable } from "../../../page-data.js";
import { choose } from "../../address.js";
import { textWidth } from "../../charts/plot.js";
import { counted, joined } from "../../format.js";
import { card } from "../../ui/card.js";
import { legend, menu } from "../../ui/controls.js";
import { button, el, prose, svg, swatch } from "../../ui/dom.js";
import { pill } from "../../ui/layout.js";
import { isImplied, layOut, NODE_HEIGHT, type PlacedTable, relatives } from "./lineage-layout.js";

const ALL = "all";
const LAYERS = { bronze: "Bronze", silver: "Silver", gold: "Gold" };
/** More tables than this are a thicket, so the drawing starts from one of them. */
const READABLE = 30;

export function lineageCard(everyTable: readonly LineageTable[]): HTMLElement {
  const tables = everyTable.filter(
    ({ name, inputs }) => inputs.length > 0 || everyTable.some((other) => other.inputs.includes(name)),
  );
  const start =
    tables.length > READABLE ? (tables.find(({ name }) => name === "gold.race_pace") ?? tables[0]) : undefined;
  const options = tables.map(({ name }) => [name, name] as const);
  const focus = menu("Table", [[ALL, "All tables"], ...options], start?.name ?? ALL);
  const show = (name: string): void => {
    choose("table", name);
    section.querySelector<HTMLElement>(".node[aria-current]")?.focus();
  };
  const section = card({
    title: "Lineage",
    about:
      "Data flows down the page. Choose a table to see all that it is made from and feeds. Its direct links are blue.",
    csv: () => ({
      columns: ["table_name", "input"],
      rows: tables.flatMap(({ name, inputs }) => inputs.map((input) => [name, input])),
    }),
    controls: [focus.element],
    legend: legend(Object.entries(LAYERS).map(([layer, name]) => [swatch(`var(--${layer})`, "box"), name])),
    draw: (width) => {
      const chosen = tables.find(({ name }) => name === focus.value);
      const shown = chosen ? relatives(tables, chosen.name) : tables;
      return [
        chosen &&
          el(
            "p",
            "chosen",
            el("strong", {}, chosen.name),
            ...prose(` ${chosen.description} `),
            el("span", "muted", joined(counted(chosen.rows, "row"), `one for each ${chosen.grain}`)),
            chosen.isStale && pill("stale", "warning"),
          ),
        graph(
          layOut(shown, width, (table) => Math.ceil(textWidth(bareName(table.name))) + 20),
          width,
          chosen,
          show,
        ),
      ];
    },
  });
  return section;
}

function graph(
  nodes: readonly PlacedTable[],
  width: number,
  chosen: LineageTable | undefined,
  show: (name: string) => void,
): HTMLElement {
  const tables = nodes.map(({ table }) => table);
  const height = (nodes.at(-1)?.y ?? 0) + NODE_HEIGHT;
  const edges = nodes.flatMap((to) =>
    nodes
      .filter(({ table }) => to.table.inputs.includes(table.name))
      .map((from) => ({
        ends: [from.table, to.table],
        path: curve(from, to, isImplied(tables, from.table, to.table)),
      })),
  );
  const highlight = (table: LineageTable | undefined): void => {
    for (const { ends, path } of edges) path.classList.toggle("direct", table !== undefined && ends.includes(table));
  };
  const buttons = nodes.map(({ table, x, y, width }) => {
    const attributes = {
      class: `node ${table.name.split(".")[0]}`,
      title: `${table.name}: ${counted(table.rows, "row")}`,
      "aria-label": table.name,
      "aria-current": table === chosen ? "true" : undefined,
    };
    const node = button(attributes, () => show(table.name), bareName(table.name));
    Object.assign(node.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${NODE_HEIGHT}px` });
    for (const event of ["pointerenter", "focus"]) node.addEventListener(event, () => highlight(table));
    for (const event of ["pointerleave", "blur"]) node.addEventListener(event, () => highlight(chosen));
    return node;
  });
  highlight(chosen);
  const lines = svg(
    "svg",
    { width: `${width}`, height: `${height}`, "aria-hidden": "true" },
    ...edges.map(({ path }) => path),
  );
  return el("div", "lineage", lines, ...buttons);
}

function curve(from: PlacedTable, to: PlacedTable, isHidden: boolean): SVGElement {
  const [x1, y1, x2, y2] = [from.x + from.width / 2, from.y + NODE_HEIGHT, to.x + to.width / 2, to.y];
  const drop = y2 - y1;
  // A long line straight down would run behind the tables in between, so it bows out.
  const bow = drop > 3 * NODE_HEIGHT && Math.abs(x2 - x1) < 60 ? (x1 < x2 ? -1 : 1) * Math.min(170, 80 + drop / 4) : 0;
  const bend = drop / (bow ? 5 : 2);
  return svg("path", {
    d: `M${x1},${y1}C${x1 + bow},${y1 + bend} ${x2 + bow},${y2 - bend} ${x2},${y2}`,
    class: isHidden ? "implied" : undefined,
  });
}
