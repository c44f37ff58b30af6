import type { Page } from "../../../page-data.js";
import { rowsOf } from "../../data.js";
import type { OwnViews } from "../../own-views.js";
import { emptyState } from "../../ui/card.js";
import { row, type View } from "../../ui/layout.js";
import { confusionCard, errorsCard, importanceCard, type Model, rareClassCards, scoresCard } from "./any-model.js";

export function modelView(page: Page, own?: OwnViews): View {
  const models = rowsOf<Model>(page, "models");
  const main = own?.mainModel(page, models.all);
  const others = models.all.filter(({ model_name }) => !main?.shows.includes(model_name));
  if (!main && models.all.length === 0) {
    return {
      title: "Model",
      content: [emptyState("No model has been trained on this lake. `f1lake train` trains one.")],
    };
  }
  return {
    title: main?.title ?? "Models",
    context: main?.context ?? "Scored on rows that they did not learn from",
    content: [
      ...(main?.content ?? []),
      ...(models.all.some(({ baseline }) => !baseline) ? [scoresCard(models)] : []),
      ...rareClassCards(page),
      ...others.map((model) =>
        row(
          importanceCard(page, model, `${model.model_name}: feature importance`, 12),
          model.baseline ? errorsCard(models, model) : confusionCard(page, model),
        ),
      ),
    ],
  };
}
