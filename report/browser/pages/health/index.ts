import type { HealthFacts, Page } from "../../../page-data.js";
import { type Rows, rowsOf, site, total } from "../../data.js";
import { ago, counted, instant, NONE, number } from "../../format.js";
import type { OwnViews } from "../../own-views.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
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
      ...problems.map((problem) => notice(problem, "problem")),
      ...notes.map((note) => notice(note)),
      figures(
        {
          label: "Status",
          value: problems.length > 0 ? "Needs attention" : "Healthy",
          colour: problems.length > 0 ? "var(--problem)" : "var(--good)",
          detail: health.lastSuccessfulRunAt
            ? `Last good run ${instant(health.lastSuccessfulRunAt)}`
            : problems.length > 0
              ? undefined
              : "No problem was found",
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
      row(freshnessCard(health), runsCard(rowsOf(page, "runs"))),
      ownCards?.wide,
      checksCard(page, health.doubtsTable),
      row(quarantineCard(quarantine), ownCards?.narrow),
      lineageCard(tables),
    ],
  };
}

function freshnessCard({ sources }: HealthFacts): HTMLElement {
  const gaps = sources.flatMap((source) => source.gaps);
  return card({
    title: "Freshness",
    about: "The newest data from each source.",
    draw: (): Child[] => [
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
      gaps.length > 0 &&
        el(
          "details",
          {},
          el("summary", {}, `${counted(gaps.length, "gap")} in the data`),
          el("ul", {}, ...gaps.map((gap) => el("li", {}, gap))),
        ),
    ],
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
