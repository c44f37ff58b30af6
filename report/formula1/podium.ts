export const PODIUM_QUERIES = {
  forecast: `
    with forecasts as (
        from gold.podium_predictions
        union all by name
        from gold.podium_backtest anti join gold.podium_predictions using (race_id)
    )
    select season, race_name, race_date, driver_ref, full_name, constructor_name, grid_position,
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
