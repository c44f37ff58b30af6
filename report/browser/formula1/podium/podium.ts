import type { Page } from "../../../page-data.js";
import { type Bar, barChart } from "../../charts/bars.js";
import { INK, MAIN } from "../../colour.js";
import { rowsOf } from "../../data.js";
import { day, fixed, joined, personName, share } from "../../format.js";
import type { Model } from "../../pages/model/any-model.js";
import { card } from "../../ui/card.js";
import { legend } from "../../ui/controls.js";
import { type Child, swatch } from "../../ui/dom.js";
import { figures } from "../../ui/layout.js";
import { addressOf } from "../links.js";
import type { SeasonScore } from "./backtest.js";
import { chance } from "./chance.js";

interface Forecast {
  readonly race_name: string;
  readonly race_date: string;
  readonly driver_ref: string;
  readonly full_name: string | null;
  readonly constructor_name: string | null;
  readonly grid_position: number | null;
  readonly probability: number;
  readonly baseline_probability: number;
  readonly top_3: boolean | number | null;
}

const ON_PODIUM = "var(--good)";
const NEXT_RACE = "The next race appears once it has qualified and `f1lake run` has fetched that.";

export function podiumFigures(page: Page, model: Model, baseline: Model | undefined): Child {
  const seasons = rowsOf<SeasonScore>(page, "backtest").all;
  const won = seasons.filter(({ log_loss, baseline_log_loss }) => log_loss < baseline_log_loss);
  return figures(
    {
      label: "Log loss, lower is better",
      value: fixed(model.log_loss),
      detail: baseline && `${fixed(baseline.log_loss)} from the grid alone`,
    },
    {
      label: "ROC AUC, higher is better",
      value: fixed(model.roc_auc),
      detail: baseline && `${fixed(baseline.roc_auc)} from the grid alone`,
    },
    seasons.length > 0 && {
      label: "Seasons it beat the grid",
      value: `${won.length} of ${seasons.length}`,
      detail: "by log loss",
    },
  );
}

export function podiumCard(page: Page): HTMLElement {
  const forecasts = rowsOf<Forecast>(page, "forecast");
  const [race] = forecasts.all;
  const isNext = forecasts.all.every(({ top_3 }) => top_3 === null);
  const bars = forecasts.all.map(
    (entrant): Bar => ({
      label: personName(entrant.full_name ?? "Unknown"),
      href: addressOf("driver", entrant.driver_ref),
      value: entrant.probability,
      marker: entrant.baseline_probability,
      text: joined(chance(entrant.probability), Boolean(entrant.top_3) && "podium"),
      colour: entrant.top_3 ? ON_PODIUM : MAIN,
      tip: [
        joined(entrant.constructor_name, Boolean(entrant.grid_position) && `P${entrant.grid_position} on the grid`),
        `Model ${share(entrant.probability, 1)}`,
        `Grid alone ${share(entrant.baseline_probability, 1)}`,
      ],
    }),
  );
  return card({
    title: race ? `Podium chances: ${race.race_name}` : "Podium chances",
    about:
      race && `${day(race.race_date)}. Each driver's chance of a podium before the start. ${isNext ? "" : NEXT_RACE}`,
    data: [forecasts],
    empty: !race && NEXT_RACE,
    legend: legend([
      [swatch(MAIN, "box"), "Model"],
      [swatch(INK), "From the grid alone"],
    ]),
    draw: (width) => barChart(width, "Each driver's chance of a podium", bars, 22),
  });
}
