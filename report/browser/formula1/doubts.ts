import type { Rows } from "../data.js";
import { counted } from "../format.js";
import { card } from "../ui/card.js";
import { el } from "../ui/dom.js";
import { pill } from "../ui/layout.js";
import { table } from "../ui/table.js";

interface Doubt {
  readonly severity: string;
  readonly doubt: string;
  readonly unsettled: number;
}

export function doubtsCard(doubts: Rows<Doubt>): HTMLElement | undefined {
  const [latest] = doubts.all;
  if (!latest) return undefined;
  return card({
    title: "Latest doubts",
    about: `Of ${counted(latest.unsettled, "doubt")} not settled. Marked: a number shown may be wrong. Missing: a value is unknown.`,
    data: [doubts],
    draw: () =>
      table("Latest doubts", doubts.all, [
        { title: "Doubt", cell: ({ doubt }) => el("div", "stacked", doubt) },
        { title: "Severity", cell: ({ severity }) => pill(severity, "warning") },
      ]),
  });
}
