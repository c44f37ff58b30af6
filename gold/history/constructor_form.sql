-- A team's pace is that of its better car, and its results are the mean of its cars.
with weekends as (
    select
        race_id,
        season,
        round,
        race_date,
        race_name,
        race_ref,
        circuit_ref,
        is_partial,
        lineage,
        max(constructor_id) as constructor_id,
        first(constructor_name order by constructor_id desc, constructor_name) as constructor_name,
        arg_max(constructor_ref, constructor_id) as constructor_ref,
        bool_or(is_provisional) as is_provisional,
        total_points(points, position) as race_points,
        count(*) filter (top_3) as podiums,
        podiums / count(*) as podium_share,
        sum(finish_score::decimal(18, 3)) / count(*) as mean_score,
        count(*) filter (position is null) / count(*) as retired_share,
        min(capped_place(position)) as best_finish,
        min(coalesce(qualifying_position, grid_position)) as best_qualifying,
        min(capped_gap(qualifying_gap_pct)) as qualifying_gap,
        min(capped_gap(race_gap_pct)) as race_gap,
        min(capped_gap(fastest_lap_gap_pct)) as fastest_lap_gap
    from silver.race_entries
    where is_start
    group by race_id, season, round, race_date, race_name, race_ref, circuit_ref, is_partial, lineage
),

starts as (
    select *, row_number() over (partition by lineage order by race_date, round, race_id) as start_number
    from weekends
),

-- Each start counts towards its own form and that of the starts after it.
recent as (
    select *, start_number + races_ago as form_number
    from starts, range(races_in_form()) as ages (races_ago)
),

aged as (
    select
        latest.race_id as form_race_id,
        recent.*,
        latest.season - recent.season as seasons_ago
    from recent
    join starts as latest on latest.lineage = recent.lineage and latest.start_number = recent.form_number
),

form as (
    select
        form_race_id as race_id,
        lineage,
        bool_or(is_provisional) as is_provisional,
        if(bool_or(races_ago < 5 and race_points is null), null, sum(race_points) filter (races_ago < 5)) as points_last_5,
        sum(podiums) filter (races_ago < 5) as podiums_last_5,
        decayed(mean_score, 3, races_ago, seasons_ago) as team_recent_score,
        decayed(mean_score, 10, races_ago, seasons_ago) as team_score,
        decayed(podium_share, 6, races_ago, seasons_ago) as team_podium_rate,
        decayed(best_finish, 6, races_ago, seasons_ago) as team_avg_finish,
        decayed(best_qualifying, 3, races_ago, seasons_ago) as team_avg_qualifying,
        decayed(qualifying_gap, 3, races_ago, seasons_ago) as team_qualifying_gap_pct,
        decayed(race_gap, 3, races_ago, seasons_ago) as team_race_gap_pct,
        decayed(fastest_lap_gap, 6, races_ago, seasons_ago) as team_fastest_lap_gap_pct,
        decayed(retired_share, 10, races_ago, seasons_ago) as team_retirement_rate
    from aged
    group by form_race_id, lineage
)

select starts.* exclude (is_provisional), form.* exclude (race_id, lineage)
from starts
join form using (race_id, lineage)
