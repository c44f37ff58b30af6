import type { HealthFacts, Page } from "../../../page-data.js";
import { type Rows, rowsOf, site, total } from "../../data.js";
import { ago, counted, instant, NONE, number, sentence } from "../../format.js";
import type { OwnViews } from "../../own-views.js";
import { card } from "../../ui/card.js";
import { el, prose } from "../../ui/dom.js";
import { figures, notice, pill, row, type View } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { allClear, inTable } from "./cells.js";
import { checksCard, checksFigure } from "./checks.js";
import { lineageCard } from "./lineage.js";

interface Rejection {
  readonly table_name: string;
  readonly reason: string;
  readonly rejected_rows: number;
}

interface Run {
  readonly started_at: string;
  readonly command: string;
  readonly status: string;
  readonly release: number | null;
  readonly rows_landed: number | null;
}

const STATE_COLOURS = { current: "var(--good)", behind: "var(--warning)", failing: "var(--problem)" };

export function healthView(page: Page, health: HealthFacts, own?: OwnViews): View {
  const ownCards = own?.healthCards(page);
  const quarantine = rowsOf<Rejection>(page, "quarantine");
  const { problems, notes, tables } = health;
  const bronzeRows = total(
    tables.filter(({ name }) => name.startsWith("bronze.") && name !== "bronze.loads").map(({ rows }) => rows),
  );
  return {
    title: "Health",
    context: `As of ${instant(site.writtenAt)}`,
    content: [
      el("p", "headline", health.headline),
      ...problems.map((problem) => notice(problem, "problem")),
      ...notes.map((note) => notice(note)),
      figures(
        {
          label: "Status",
          value: sentence(health.state),
          colour: STATE_COLOURS[health.state],
          detail: health.lastSuccessfulRunAt ? `Last good run ${instant(health.lastSuccessfulRunAt)}` : undefined,
        },
        {
          label: "Data last changed",
          value: ago(site.publishedAt),
          detail: `Release ${site.release}, ${instant(site.publishedAt)}`,
        },
        checksFigure(page),
        {
          label: "Rows in quarantine",
          value: number(total(quarantine.all.map(({ rejected_rows }) => rejected_rows))),
          detail: `Bronze holds ${counted(bronzeRows, "row")}`,
        },
      ),
      ownCards?.first,
      row(freshnessCard(health), runsCard(rowsOf(page, "runs"))),
      health.gapsByRemedy.length > 0 && gapsCard(health),
      ownCards?.wide,
      checksCard(page, health.doubtsTable),
      row(quarantineCard(quarantine), ownCards?.narrow),
      lineageCard(tables),
    ],
  };
}

function freshnessCard({ sources }: HealthFacts): HTMLElement {
  return card({
    title: "Freshness",
    about: "The newest data from each source.",
    csv: () => ({
      columns: ["source", "newest", "loaded_at"],
      rows: sources.map(({ name, newest, loadedAt }) => [name, newest, loadedAt]),
    }),
    draw: () =>
      table("Freshness", sources, [
        { title: "Source", cell: ({ name }) => el("strong", {}, name) },
        {
          title: "Newest",
          cell: ({ newest, loadedAt }) => el("div", "stacked", newest ?? (loadedAt ? "Imported files" : "Nothing yet")),
        },
        {
          title: "Loaded",
          isNumber: true,
          cell: ({ loadedAt }) => (loadedAt ? el("time", { title: instant(loadedAt) }, ago(loadedAt)) : NONE),
        },
      ]),
  });
}

function gapsCard({ gapsByRemedy }: HealthFacts): HTMLElement {
  return card({
    title: "Gaps",
    about: "What the lake lacks, by what to do about it, newest first.",
    csv: () => ({
      columns: ["date", "what", "lacks", "remedy"],
      rows: gapsByRemedy.flatMap(({ remedy, gaps }) =>
        gaps.map(({ date, what, lacks }) => [date, what, lacks, remedy]),
      ),
    }),
    draw: () =>
      gapsByRemedy.map(({ remedy, gaps }, at) => {
        const items = gaps.map(({ what, date, lacks }) => el("li", {}, `${date} · ${what}: ${lacks}`));
        const summary = el("summary", {}, ...prose(`${remedy} (${number(gaps.length)})`));
        const group = el("details", {}, summary, el("ul", {}, ...items));
        group.toggleAttribute("open", at === 0);
        return group;
      }),
  });
}

function runsCard(runs: Rows<Run>): HTMLElement {
  const kindOf = (status: string): "good" | "warning" | "problem" =>
    status === "ok" ? "good" : status === "failed" ? "problem" : "warning";
  return card({
    title: "Recent runs",
    about: "`f1lake status` tells what went wrong in any that failed.",
    data: [runs],
    empty: runs.all.length === 0 && "No run is on record. `f1lake run` starts one.",
    draw: () =>
      table("Recent runs", runs.all, [
        { title: "Started", cell: (run) => instant(run.started_at) },
        { title: "Command", cell: (run) => run.command },
        { title: "Outcome", cell: (run) => pill(run.status, kindOf(run.status)) },
        { title: "New rows", isNumber: true, isMinor: true, cell: (run) => number(run.rows_landed) },
      ]),
  });
}

function quarantineCard(quarantine: Rows<Rejection>): HTMLElement {
  return card({
    title: "Quarantine",
    about: "Rows that Silver could not use. They are kept in `silver.quarantine`.",
    data: [quarantine],
    draw: () =>
      quarantine.all.length === 0
        ? allClear("No row was rejected.")
        : table("Quarantine", quarantine.all, [
            { title: "Reason", cell: (each) => inTable(each.reason, each.table_name) },
            { title: "Rows", isNumber: true, cell: (each) => number(each.rejected_rows) },
          ]),
  });
}
