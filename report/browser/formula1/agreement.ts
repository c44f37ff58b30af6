import type { Rows } from "../data.js";
import { columnLabel, number } from "../format.js";
import { card } from "../ui/card.js";
import { table } from "../ui/table.js";

interface Comparison {
  readonly measure: string;
  readonly compared: number;
  readonly differing: number;
}

export function agreementCard(comparisons: Rows<Comparison>): HTMLElement {
  return card({
    title: "Do the sources agree?",
    about:
      "F1DB, the history and OpenF1 side by side, driver by driver. `gold.source_reconciliation` lists each difference.",
    data: [comparisons],
    empty: comparisons.all.length === 0 && "No race is in two sources. `f1lake run` fetches them all.",
    draw: () =>
      table("Agreement of the sources", comparisons.all, [
        { title: "Measure", cell: ({ measure }) => columnLabel(measure) },
        { title: "Compared", isNumber: true, cell: ({ compared }) => number(compared) },
        { title: "Differing", isNumber: true, cell: ({ differing }) => number(differing) },
      ]),
  });
}
