-- README.md
select pace_rank, full_name, pace_gap_s, position from gold.race_pace where session_key = 9904 order by 1 limit 3;

-- docs/commands.md
select full_name, fastest_lap_s from gold.driver_performance_metrics order by 2 limit 3;

-- docs/commands.md
from gold.podium_features;

-- docs/commands.md
select count(*) as laps from enriched_laps;

-- docs/cookbook.md
select pace_rank, full_name, pace_gap_s, pace_error_pct, position
from gold.race_pace
where season = 2025 and meeting_name = 'Azerbaijan Grand Prix' and session_name = 'Race' and pace_rank <= 5
order by pace_rank;

-- docs/cookbook.md
select full_name, grid_position, position, positions_gained, tyre_strategy
from gold.session_results
where season = 2025 and meeting_name = 'British Grand Prix' and session_name = 'Race'
order by positions_gained desc nulls last, position
limit 3;

-- docs/cookbook.md
select lap_number, full_name
from gold.race_laps
where season = 2025 and meeting_name = 'British Grand Prix' and session_name = 'Race' and running_position = 1
qualify driver_number is distinct from lag(driver_number) over (order by lap_number)
order by lap_number;

-- docs/cookbook.md
select periods.status, first_lap, last_lap, count(stops.lap_number) as pit_stops
from gold.neutralisations as periods
left join gold.race_pit_stops as stops
    on stops.session_key = periods.session_key
    and stops.track_status = periods.status
    and stops.lap_number between first_lap - 1 and last_lap
where periods.season = 2025 and periods.meeting_name = 'Qatar Grand Prix' and periods.session_name = 'Race'
group by all
order by first_lap;

-- docs/cookbook.md
select compound, count(*) as stints, round(median(degradation_s), 3) as lost_per_lap_s
from gold.stints
where season = 2025 and meeting_name = 'Bahrain Grand Prix' and session_name = 'Race'
    and clean_laps >= 8 and not is_tyre_data_doubtful
group by compound
order by lost_per_lap_s desc;

-- docs/cookbook.md
select lap_number, lap_duration_s, flag_reasons
from silver.enriched_laps
where season = 2025 and meeting_name = 'Azerbaijan Grand Prix' and session_name = 'Race'
    and driver_number = 1 and not is_clean_lap
order by lap_number;

-- docs/cookbook.md
select full_name, position, best_lap_s, ideal_lap_s, gap_to_ideal_s
from gold.qualifying_results
where season = 2025 and meeting_name = 'Australian Grand Prix' and session_name = 'Qualifying' and qualifying_phase = 3
order by gap_to_ideal_s desc nulls last, position;

-- docs/cookbook.md
select full_name, lap_duration_s, top_speed_kph, min_speed_kph, full_throttle_pct, braking_pct
from gold.lap_telemetry
where season = 2025 and meeting_name = 'Australian Grand Prix' and session_name = 'Qualifying' and is_legal_lap
qualify row_number() over (partition by driver_number order by lap_duration_s, lap_number) = 1
order by lap_duration_s;

-- docs/cookbook.md
select full_name, teammate_name, qualifying_ahead, qualifying_behind, teammate_qualifying_gap_pct
from gold.teammate_battles
where season = 2025 and qualifying_ahead > qualifying_behind
order by qualifying_ahead - qualifying_behind desc, full_name;

-- docs/cookbook.md
select pit_rank, team_name, lane_loss_s, median_stop_s, fastest_stop_s
from gold.season_teams
where season = 2025
order by pit_rank, team_name;

-- docs/cookbook.md
select full_name, points_5race, avg_position_5race, avg_pace_gap_5race_pct
from gold.race_form
where season = 2025
qualify session_start = max(session_start) over ()
order by points_5race desc, avg_position_5race
limit 5;

-- docs/cookbook.md
select full_name, count(*) as deleted_laps
from silver.enriched_laps
where season = 2025 and session_kind = 'race' and is_deleted and deleted_reason like 'TRACK LIMITS%'
group by full_name
order by deleted_laps desc, full_name
limit 5;

-- docs/cookbook.md
select meeting_name, session_name, laps_held, laps_classified, lap_coverage_pct, missing_endpoints
from gold.session_coverage
where season = 2025 and session_name = 'Race' and not has_all_laps
order by lap_coverage_pct;

-- docs/cookbook.md
select full_name, wins, starts, win_pct, titles
from gold.driver_careers
order by wins desc, full_name
limit 5;

-- docs/cookbook.md
select season, full_name as runner_up, points_behind_leader
from gold.driver_championship
where is_final_round and position = 2
order by points_behind_leader, season
limit 5;

-- docs/cookbook.md
select circuit_name, races, wins_from_pole_pct
from gold.circuit_records
where races >= 10
order by wins_from_pole_pct desc, circuit_name
limit 5;

-- docs/cookbook.md
select season, race_name, full_name, grid_position
from gold.grand_prix_results
where position = 1
order by grid_position desc nulls last, season
limit 5;

-- docs/history.md
select meeting_name, careers.full_name, careers.wins, fastest_lap_s
from gold.driver_performance_metrics
join silver.driver_map using (meeting_key, driver_number)
join gold.driver_careers as careers using (driver_id)
where session_name = 'Race' and position_rank = 1;

-- docs/history.md
select meeting_name, session_name, full_name, measure, openf1_value, history_value
from gold.source_reconciliation
where not sources_agree;

-- docs/history.md
select full_name, titles, starts, wins, podiums from gold.driver_careers order by wins desc limit 10;

-- docs/history.md
from gold.podium_features where season >= 2003;

-- docs/history.md
from gold.podium_study;

-- docs/models.md
select round(probability, 1) as forecast, count(*) as entrants, round(avg(top_3::int), 2) as reached_podium
from gold.podium_backtest where season >= 2022 group by 1 order by 1;

-- docs/operations.md
select started_at, command, status, errors from ops.runs order by started_at desc limit 5;

-- docs/operations.md
select count(*) from silver.enriched_laps;

-- docs/other-engines.md
select full_name, fastest_lap_s from gold.driver_performance_metrics order by 2 limit 5;

-- docs/own-pipelines.md
with results as (
  select * from gold.session_results
  where session_name = 'Race' and positions_gained is not null
)

select
  season,
  full_name,
  count(*) as races,
  sum(positions_gained) as positions_gained,
  max(positions_gained) as best_gain
from results
where full_name is not null
group by all;

-- docs/own-pipelines.md
select reason from silver.quarantine;

-- docs/report.md
select compound, sum(stint_laps) as laps from gold.stints group by all order by laps desc;

-- docs/sample.md
select full_name, titles, wins from gold.driver_careers order by wins desc limit 5;
