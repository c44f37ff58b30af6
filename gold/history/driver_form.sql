-- Gaps are capped, because beyond a point they measure a mishap and not pace.
with starts as (
    select
        *,
        row_number() over (partition by driver_id order by race_date, round, race_id) as start_number,
        coalesce(points, 0)::decimal(18, 3) as race_points,
        top_3::integer as podium,
        (position is null)::integer as retirement,
        coalesce(qualifying_position, grid_position) as qualified,
        if(position > 12, 12, position) as finished,
        grid_position - position as positions_gained,
        if(qualifying_gap_pct > 3, 3, qualifying_gap_pct) as qualifying_gap,
        if(abs(teammate_gap_pct) > 1, sign(teammate_gap_pct), teammate_gap_pct) as teammate_gap,
        if(race_gap_pct > 3, 3, race_gap_pct) as race_gap
    from silver.race_entries
    where is_start
),

-- Each start counts towards its own form and that of the next 23.
recent as (
    select *, start_number + races_ago as form_number
    from starts, range(24) as ages (races_ago)
),

aged as (
    select latest.race_id as form_race_id, recent.*, latest.season - recent.season as seasons_ago
    from recent
    join starts as latest on latest.driver_id = recent.driver_id and latest.start_number = recent.form_number
),

form as (
    select
        form_race_id as race_id,
        driver_id,
        sum(race_points) filter (races_ago < 5) as points_last_5,
        sum(podium) filter (races_ago < 5) as podiums_last_5,
        round(avg(position) filter (races_ago < 5), 2) as avg_position_last_5,
        decayed(finish_score, 3) as driver_recent_score,
        decayed(finish_score, 10) as driver_score,
        decayed(podium, 10) as driver_podium_rate,
        decayed(finished, 6) as driver_avg_finish,
        decayed(qualified, 6) as driver_avg_qualifying,
        decayed(qualifying_gap, 6) as driver_qualifying_gap_pct,
        decayed(teammate_gap, 10) as driver_teammate_gap_pct,
        decayed(race_gap, 6) as driver_race_gap_pct,
        decayed(positions_gained, 10) as driver_positions_gained,
        decayed(retirement, 10) as driver_retirement_rate
    from aged
    group by form_race_id, driver_id
)

select starts.*, form.* exclude (race_id, driver_id)
from starts
join form using (race_id, driver_id)
