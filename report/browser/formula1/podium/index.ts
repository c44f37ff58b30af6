import type { OwnViews } from "../../own-views.js";
import { importanceCard } from "../../pages/model/any-model.js";
import { row } from "../../ui/layout.js";
import { backtestCard, calibrationCard } from "./backtest.js";
import { forecastCard, podiumFigures } from "./podium.js";

const SHOWN = ["podium", "podium_baseline"];

export const podiumView: OwnViews["mainModel"] = (page, models) => {
  const [podium, baseline] = SHOWN.map((name) => models.find(({ model_name }) => model_name === name));
  if (!podium) return undefined;
  return {
    shows: SHOWN,
    title: "Who will be on the podium?",
    context: "Tested season by season, each time on a model that saw only earlier ones",
    content: [
      podiumFigures(page, podium, baseline),
      row(forecastCard(page), importanceCard(page, podium, "Feature importance", 20)),
      row(backtestCard(page), calibrationCard(page)),
    ],
  };
};
