with starts as (
    select
        *,
        row_number() over (partition by driver_id order by race_date, round, race_id) as start_number,
        if(lacks_points(points, position), null, coalesce(points, 0))::decimal(18, 3) as race_points,
        top_3::integer as podium,
        (position is null)::integer as retirement,
        coalesce(qualifying_position, grid_position) as qualified,
        capped_place(position) as finished,
        grid_position - position as positions_gained,
        capped_gap(qualifying_gap_pct) as qualifying_gap,
        capped_teammate_gap(teammate_gap_pct) as teammate_gap,
        capped_gap(race_gap_pct) as race_gap
    from silver.race_entries
    where is_start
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
    join starts as latest on latest.driver_id = recent.driver_id and latest.start_number = recent.form_number
),

form as (
    select
        form_race_id as race_id,
        driver_id,
        bool_or(is_provisional) as is_provisional,
        if(bool_or(races_ago < 5 and race_points is null), null, sum(race_points) filter (races_ago < 5)) as points_last_5,
        sum(podium) filter (races_ago < 5) as podiums_last_5,
        round(avg(position) filter (races_ago < 5), 2) as avg_position_last_5,
        decayed(finish_score, 3, races_ago, seasons_ago) as driver_recent_score,
        decayed(finish_score, 10, races_ago, seasons_ago) as driver_score,
        decayed(podium, 10, races_ago, seasons_ago) as driver_podium_rate,
        decayed(finished, 6, races_ago, seasons_ago) as driver_avg_finish,
        decayed(qualified, 6, races_ago, seasons_ago) as driver_avg_qualifying,
        decayed(qualifying_gap, 6, races_ago, seasons_ago) as driver_qualifying_gap_pct,
        decayed(teammate_gap, 10, races_ago, seasons_ago) as driver_teammate_gap_pct,
        decayed(race_gap, 6, races_ago, seasons_ago) as driver_race_gap_pct,
        decayed(positions_gained, 10, races_ago, seasons_ago) as driver_positions_gained,
        decayed(retirement, 10, races_ago, seasons_ago) as driver_retirement_rate
    from aged
    group by form_race_id, driver_id
)

select starts.* exclude (is_provisional), form.* exclude (race_id, driver_id)
from starts
join form using (race_id, driver_id)
