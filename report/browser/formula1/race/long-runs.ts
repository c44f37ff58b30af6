import * as Plot from "@observablehq/plot";
import { type Drawing, plot, tip, widestText } from "../../charts/plot.js";
import { MUTED } from "../../colour.js";
import { rowsOf } from "../../data.js";
import { counted, lapTime } from "../../format.js";
import { extent, groupBy, total } from "../../lists.js";
import { card, emptyState } from "../../ui/card.js";
import { el } from "../../ui/dom.js";
import { chosenDrivers } from "./chosen.js";
import { tyreLegend, tyreOf } from "./compounds.js";
import { type RaceContext, unbuilt } from "./context.js";
import { driverAxis } from "./driver-axis.js";
import { type DriverRow, driverSeries } from "./drivers.js";

interface LongRun extends DriverRow {
  readonly session_name: string;
  readonly compound: string | null;
  readonly laps: number;
  readonly mean_lap_s: number;
  readonly gap_s: number | null;
  readonly compared_runs: number | null;
  readonly is_tyre_data_doubtful: boolean;
  readonly is_missing_laps: boolean;
}

const lapsOf = (runs: readonly LongRun[]): number => total(runs.map(({ laps }) => laps));
const meanGap = (runs: readonly LongRun[]): number =>
  total(runs.map((run) => (run.gap_s ?? 0) * run.laps)) / lapsOf(runs);
const signed = (seconds: number, decimals: number): string =>
  `${seconds < 0 ? "−" : "+"}${Math.abs(seconds).toFixed(decimals)} s`;

export function longRunsCard(context: RaceContext): HTMLElement {
  const runs = rowsOf<LongRun>(context.page, "longRuns");
  const compared = runs.all.filter(({ gap_s }) => gap_s !== null);
  const others = runs.all.length - compared.length;
  const chosen = chosenDrivers(context);
  const none =
    others > 0
      ? "No long run can be compared: the track was wet, or too few cars ran the same tyres at the same time."
      : `The lake has no long runs of this weekend. \`f1lake backfill --meeting ${context.race.meeting_key}\` fetches its practice.`;
  return card({
    title: "Long runs in practice",
    about:
      "Each run's mean lap against others on the same tyres at the same time. Left is faster, and a larger dot is more laps. " +
      "Fuel loads are secret, so this is only a hint of race pace.",
    data: [runs],
    doubt:
      compared.some((run) => run.is_tyre_data_doubtful || run.is_missing_laps) &&
      "A run marked * has tyres in doubt, or its driver lacks laps.",
    empty: unbuilt(runs) || (compared.length === 0 && none),
    legend: chosen.element,
    draw: (width) => {
      const shown = compared.filter(({ driver_number }) => chosen.has(driver_number));
      if (shown.length === 0) return emptyState("The chosen drivers had no long run that can be compared.");
      return [
        tyreLegend(shown.map(({ compound }) => tyreOf(compound))),
        runsChart(width, shown, compared),
        others > 0 && el("p", "note", `${counted(others, "other long run")} had too few like them to compare.`),
      ];
    },
  });
}

/** A row for each driver, in order of their mean gap over all their laps. */
function runsChart(width: number, runs: readonly LongRun[], scaledWith: readonly LongRun[]): Drawing {
  const rows = [...groupBy(runs, ({ driver_number }) => driver_number).values()].sort(
    (a, b) => meanGap(a) - meanGap(b),
  );
  const drivers = driverSeries(rows.flat());
  const mean = (own: readonly LongRun[]): string => `${signed(meanGap(own), 2)} over ${counted(lapsOf(own), "lap")}`;
  const [fastest, slowest] = extent(scaledWith.map(({ gap_s }) => gap_s ?? 0));
  const position = { x: "gap_s", y: "driver_number" };
  return plot("Each driver's long runs against comparable runs", width, {
    height: rows.length * 22 + 52,
    marginTop: 4,
    marginLeft: widestText([...drivers.values()].map(({ label }) => label)) + 10,
    marginRight: widestText(rows.map(mean)),
    x: {
      label: "Gap to comparable runs",
      domain: [Math.min(fastest, -0.1), Math.max(slowest, 0.1)],
      inset: 12,
      ticks: width / 140,
      tickFormat: (seconds) => (seconds === 0 ? "0" : signed(seconds, 1)),
    },
    y: { type: "band", axis: null, domain: [...drivers.keys()] },
    r: { domain: [0, 20], range: [0, 8] },
    color: { type: "identity" },
    marks: [
      Plot.ruleY([...drivers.keys()], { stroke: "var(--line)" }),
      Plot.ruleX([0], { stroke: "var(--line-strong)" }),
      driverAxis([...drivers.values()]),
      Plot.dot(runs, {
        ...position,
        r: "laps",
        fill: (run) => tyreOf(run.compound).colour,
        stroke: MUTED,
        strokeWidth: 1,
      }),
      Plot.text(runs, {
        ...position,
        filter: (run) => run.is_tyre_data_doubtful || run.is_missing_laps,
        text: () => "*",
        dx: 10,
      }),
      Plot.text(rows, {
        y: ([run]) => run?.driver_number,
        frameAnchor: "right",
        dx: 6,
        textAnchor: "start",
        text: mean,
        fill: MUTED,
        className: "values",
      }),
      tip(
        runs,
        (run) => [
          drivers.get(run.driver_number)?.name,
          `${run.session_name}, ${tyreOf(run.compound).name.toLowerCase()} tyres${run.is_tyre_data_doubtful ? " (in doubt)" : ""}`,
          `Mean ${lapTime(run.mean_lap_s)} over ${counted(run.laps, "lap")}`,
          `${signed(run.gap_s ?? 0, 2)} to the median of ${counted(run.compared_runs ?? 0, "run")}`,
          run.is_missing_laps && "Some laps are missing",
        ],
        position,
      ),
    ],
  });
}
