import type { LakeReader } from "../../lake/read/reader.js";
import type { Columns } from "../../schemas/declare/column.js";
import { readDatasets } from "../dataset.js";
import type { OwnPages } from "../own-pages.js";
import type { Page } from "../page-data.js";

// The newer columns are picked by pattern, since a release that an older f1lake published lacks them.
const ANY_MODEL = {
  models: `
    select model_name, description, algorithm, source_table, label, settings, method, training_rows,
        accuracy, majority_share, weighted_f1, roc_auc, log_loss, huberty_index, columns('^(tested_rows|mae|rmse|baseline.*)$')
    from gold.models
    left join (from gold.model_metrics where scope = 'test') using (model_name)
    order by model_name`,
  importance: `
    select model_name, feature, importance
    from gold.model_features
    where importance is not null
    order by model_name, importance desc, feature`,
  classes: `
    select model_name, class, columns('^(class_recall|threshold.*)$')
    from gold.model_classes
    order by model_name, class`,
  confusion: `
    select model_name, actual, predicted, tested_rows
    from gold.model_confusion
    order by model_name, actual, predicted`,
};

export async function modelPage(
  reader: LakeReader,
  columnsOf: (table: string) => Columns,
  own?: OwnPages,
): Promise<Page> {
  const datasets = await readDatasets(reader, { ...ANY_MODEL, ...own?.queries.model });
  const { columns = [], rows = [] } = datasets.models ?? {};
  const tables = new Set(rows.map((row) => String(row[columns.indexOf("source_table")])));
  const descriptions = [...tables].flatMap((table) =>
    Object.entries(columnsOf(table)).map(([name, { description }]) => [`${table}.${name}`, description]),
  );
  return { datasets, descriptions: Object.fromEntries(descriptions) };
}
