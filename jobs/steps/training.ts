import { counted } from "../../common/wording.js";
import type { BuiltInModels } from "../../ml/built-in.js";
import { defineModel, type ModelDeclaration } from "../../ml/define-model.js";
import { loadDataset } from "../../ml/load-dataset.js";
import { type ModelRows, rowsOf } from "../../ml/results/model-rows.js";
import { saveModels } from "../../ml/results/store.js";
import { trainModel } from "../../ml/train-model.js";
import { findTable } from "../../pipelines/define/find-table.js";
import { allTablesOf } from "../../pipelines/define/pipeline.js";
import type { Run } from "../../pipelines/run/run.js";

/** Publishes a pipeline's main model, with all that its training writes, as one release. */
export async function publishMainModel(run: Run, model: BuiltInModels["main"]): Promise<ModelRows[]> {
  run.log.info(`Backtesting and training the ${model.name} model`);
  let results: ModelRows[] = [];
  await run.publish({
    async write(workspace) {
      results = await model.train(workspace);
    },
  });
  return results;
}

/** Trains models in turn and publishes them as one release. One that fails is reported, and holds back no other. */
export async function publishModels(run: Run, declarations: readonly ModelDeclaration[]): Promise<ModelRows[]> {
  const results: ModelRows[] = [];
  await run.publish({
    async write(workspace) {
      for (const declaration of declarations) {
        try {
          const model = defineModel(declaration);
          const data = await loadDataset(workspace, findTable(allTablesOf(run.pipeline), model.table), model);
          run.log.info(
            `Training ${model.name} on ${counted(data.labels.length, "row")} and ${counted(data.features.length, "feature")}`,
          );
          results.push(rowsOf(trainModel(data, model)));
        } catch (error) {
          run.fail(error);
        }
      }
      if (results.length > 0) await saveModels(workspace, results);
    },
  });
  return results;
}
