import type { LakeReader } from "../../lake/read/reader.js";
import type { Columns } from "../../schemas/declare/column.js";
import { readDatasets } from "../dataset.js";
import type { Page } from "../page-data.js";

const ANY_MODEL = {
  models: `
    select model_name, description, algorithm, source_table, label, settings, method, training_rows, tested_rows,
        accuracy, majority_share, weighted_f1, roc_auc, log_loss, huberty_index
    from gold.models
    left join (from gold.model_metrics where scope = 'test') using (model_name)
    order by model_name`,
  importance: `
    select model_name, feature, importance
    from gold.model_features
    where importance is not null
    order by model_name, importance desc, feature`,
  confusion: `
    select model_name, actual, predicted, tested_rows
    from gold.model_confusion
    order by model_name, actual, predicted`,
};

const PODIUM = {
  forecast: `
    with forecasts as (
        from gold.podium_predictions
        union all by name
        from gold.podium_backtest anti join gold.podium_predictions using (race_id)
    )
    select season, race_name, race_date, full_name, constructor_name, grid_position,
        probability, baseline_probability, top_3
    from forecasts
    where race_id = (select arg_max(race_id, (race_date, race_id)) from forecasts)
    order by probability desc, driver_id`,
  backtest: `
    select season, model.tested_rows, model.log_loss, baseline.log_loss as baseline_log_loss,
        model.roc_auc, baseline.roc_auc as baseline_roc_auc
    from gold.model_metrics as model
    inner join gold.model_metrics as baseline using (season)
    where model.model_name = 'podium' and baseline.model_name = 'podium_baseline'
    order by season`,
  calibration: `
    with forecasts as (
        select 'Model' as forecaster, probability, top_3 from gold.podium_backtest
        union all
        select 'Grid only', baseline_probability, top_3 from gold.podium_backtest
    )
    select forecaster, least(floor(probability * 10), 9)::integer * 10 as from_pct, count(*) as entries,
        round(avg(probability), 4) as mean_probability, round(avg(top_3::integer), 4) as podium_share
    from forecasts
    where top_3 is not null
    group by all
    order by forecaster, from_pct`,
};

export async function modelPage(reader: LakeReader, columnsOf: (table: string) => Columns): Promise<Page> {
  const datasets = await readDatasets(reader, { ...ANY_MODEL, ...PODIUM });
  const { columns = [], rows = [] } = datasets.models ?? {};
  const tables = new Set(rows.map((row) => String(row[columns.indexOf("source_table")])));
  const descriptions = [...tables].flatMap((table) =>
    Object.entries(columnsOf(table)).map(([name, { description }]) => [`${table}.${name}`, description]),
  );
  return { datasets, descriptions: Object.fromEntries(descriptions) };
}
