import * as Plot from "@observablehq/plot";
import type { Page } from "../../../page-data.js";
import { lineChart, type Point } from "../../charts/lines.js";
import { plot, tip } from "../../charts/plot.js";
import type { Series } from "../../charts/series.js";
import { MAIN, MUTED, NEUTRAL } from "../../colour.js";
import { extent, rowsOf } from "../../data.js";
import { counted, fixed, share } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice, legend } from "../../ui/controls.js";
import { swatch } from "../../ui/dom.js";

export interface SeasonScore {
  readonly season: number;
  readonly log_loss: number;
  readonly baseline_log_loss: number;
  readonly roc_auc: number | null;
  readonly baseline_roc_auc: number | null;
}

interface Bin {
  readonly forecaster: string;
  readonly entries: number;
  readonly mean_probability: number;
  readonly podium_share: number;
}

const MODEL: Series = { name: "Model", label: "Model", colour: MAIN, isSecond: false };
const GRID: Series = { name: "Grid only", label: "Grid only", colour: NEUTRAL, isSecond: true };
const NO_BACKTEST = "The lake has no backtest. `f1lake train` runs one.";
const HEIGHT = 360;

export function backtestCard(page: Page): HTMLElement {
  const seasons = rowsOf<SeasonScore>(page, "backtest");
  const measure = choice("Measure", ["Log loss", "ROC AUC"]);
  const pointsOf = (score: SeasonScore): Point[] => {
    const [model, grid] =
      measure.value === "Log loss"
        ? [score.log_loss, score.baseline_log_loss]
        : [score.roc_auc, score.baseline_roc_auc];
    const tip = [`${measure.value} in ${score.season}`, `Model ${fixed(model)}, grid only ${fixed(grid)}`];
    if (model === null || grid === null) return [];
    return [
      { series: MODEL, x: score.season, y: model, tip },
      { series: GRID, x: score.season, y: grid, tip },
    ];
  };
  return card({
    title: "Backtest against the baseline",
    about: "The baseline knows only the grid.",
    data: [seasons],
    empty: seasons.all.length === 0 && NO_BACKTEST,
    controls: [measure.element],
    draw: (width) => {
      const points = seasons.all.flatMap(pointsOf);
      const [low, high] = extent(points.map(({ y }) => y));
      const [first, last] = extent(seasons.all.map(({ season }) => season));
      const label = `${measure.value}, ${measure.value === "Log loss" ? "lower" : "higher"} is better`;
      return lineChart(width, {
        description: `${measure.value} by season`,
        points,
        x: { label: "Season", domain: [Math.min(first, last - 1), last] },
        y: { domain: [low - 0.01, high + 0.01], label, ticks: 5 },
        height: HEIGHT + 28,
        marginLeft: 44,
      });
    },
  });
}

export function calibrationCard(page: Page): HTMLElement {
  const bins = rowsOf<Bin>(page, "calibration");
  const position = { x: "mean_probability", y: "podium_share" };
  const percent = { domain: [0, 1], grid: true, ticks: 5, tickFormat: (fraction: number) => share(fraction) };
  const marksOf = ({ name, colour, isSecond }: Series): Plot.Markish => {
    const own = bins.all.filter(({ forecaster }) => forecaster === name);
    return [
      Plot.line(own, { ...position, stroke: colour, strokeWidth: 2, strokeDasharray: isSecond ? "5 4" : undefined }),
      Plot.dot(own, { ...position, fill: colour, r: 3.5 }),
    ];
  };
  return card({
    title: "Calibration",
    about: "On the diagonal, drivers given a 70% chance reach the podium 70% of the time.",
    data: [bins],
    empty: bins.all.length === 0 && NO_BACKTEST,
    legend: legend([
      [swatch(MODEL.colour, "line"), MODEL.name],
      [swatch(GRID.colour, "dashed"), GRID.name],
    ]),
    draw: (width) =>
      plot("Predicted chances against how often they came true", width, {
        height: HEIGHT,
        marginTop: 28,
        marginLeft: 44,
        marginRight: 20,
        x: { ...percent, label: "Chance given" },
        y: { ...percent, label: "Reached the podium" },
        marks: [
          Plot.line([0, 1], { x: Number, y: Number, stroke: MUTED, strokeWidth: 1, strokeOpacity: 0.5 }),
          [GRID, MODEL].map(marksOf),
          tip(
            bins.all,
            (bin) => [
              `${bin.forecaster}, ${counted(bin.entries, "entry", "entries")}`,
              `Chance given ${share(bin.mean_probability, 1)}`,
              `Reached the podium ${share(bin.podium_share, 1)}`,
            ],
            position,
          ),
        ],
      }),
  });
}
