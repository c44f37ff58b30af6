import type { Page } from "../../../page-data.js";
import { rowsOf, site } from "../../data.js";
import { emptyState } from "../../ui/card.js";
import { row, type View } from "../../ui/layout.js";
import { confusionCard, importanceCard, type Model, scoresCard } from "./any-model.js";
import { backtestCard, calibrationCard } from "./backtest.js";
import { forecastCard, podiumFigures } from "./podium.js";

const PODIUM = "podium";
const BASELINE = "podium_baseline";

export function modelView(page: Page): View {
  const models = rowsOf<Model>(page, "models");
  const find = (name: string): Model | undefined => models.all.find(({ model_name }) => model_name === name);
  const podium = site.isFormula1 ? find(PODIUM) : undefined;
  const others = models.all.filter(({ model_name }) => !podium || ![PODIUM, BASELINE].includes(model_name));
  if (models.all.length === 0) {
    return {
      title: "Model",
      content: [emptyState("No model has been trained on this lake. `f1lake train` trains one.")],
    };
  }
  return {
    title: podium ? "Who will be on the podium?" : "Models",
    context: podium
      ? "Tested season by season, each time on a model that saw only earlier ones"
      : "Scored on rows that they did not learn from",
    content: [
      ...(podium
        ? [
            podiumFigures(page, podium, find(BASELINE)),
            row(forecastCard(page), importanceCard(page, podium, "Feature importance", 20)),
            row(backtestCard(page), calibrationCard(page)),
          ]
        : []),
      scoresCard(models),
      ...others.map((model) =>
        row(importanceCard(page, model, `${model.model_name}: feature importance`, 12), confusionCard(page, model)),
      ),
    ],
  };
}
