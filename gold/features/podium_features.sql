-- A race's own outcome is read only through windows that end the day before it, and form only as of an earlier day.
with entries as (
    select
        *,
        coalesce(points, 0)::decimal(9, 3) + coalesce(sprint_points, 0)::decimal(9, 3) as weekend_points,
        count(*) over (partition by race_id) as field_size,
        -- A missing slot can mean that the car broke down on its way to the grid, so it is not taken as last.
        coalesce(grid_position, qualifying_position, field_size) as slot
    from silver.race_entries
),

earlier_results as (
    select
        *,
        coalesce(sum(weekend_points) over driver_season, 0) as driver_points_before,
        coalesce(sum(weekend_points) over team_season, 0) as team_points_before,
        count(*) filter (is_start) over career as career_starts,
        count(*) filter (top_3) over career as career_podiums,
        if(circuit_id is null, null, count(*) filter (is_start) over driver_circuit) as driver_circuit_starts,
        sum(finish_score::decimal(9, 3)) filter (is_start) over driver_circuit as driver_circuit_total,
        if(circuit_id is null, null, count(*) filter (is_start) over team_circuit) as team_circuit_starts,
        sum(finish_score::decimal(9, 3)) filter (is_start) over team_circuit as team_circuit_total,
        avg(if(slot <= 3, top_3::integer, null)) over circuit as circuit_hold_rate,
        avg(if(is_start, (position is null)::integer, null)) over circuit as circuit_retirement_rate
    from entries
    window
        driver_season as (partition by driver_id, season order by race_date range between unbounded preceding and interval 1 day preceding),
        team_season as (partition by lineage, season order by race_date range between unbounded preceding and interval 1 day preceding),
        career as (partition by driver_id order by race_date range between unbounded preceding and interval 1 day preceding),
        driver_circuit as (partition by driver_id, circuit_id order by race_date range between interval 66 months preceding and interval 1 day preceding),
        team_circuit as (partition by lineage, circuit_id order by race_date range between interval 42 months preceding and interval 1 day preceding),
        circuit as (partition by circuit_id order by race_date range between interval 126 months preceding and interval 1 day preceding)
),

-- Were two races ever held on one day, the form of that day is the form after both.
driver_form as (
    select driver_id, race_date as form_date, columns('^driver_.+[^d]$|gained')
    from gold.driver_form
    qualify start_number = max(start_number) over (partition by driver_id, race_date)
),

team_form as (
    select lineage, race_date as form_date, columns('^team_')
    from gold.constructor_form
    qualify start_number = max(start_number) over (partition by lineage, race_date)
),

with_form as (
    select
        entry.*,
        driver_form.* exclude (driver_id, form_date),
        team_form.* exclude (lineage, form_date),
        (coalesce(driver_recent_score + driver_score, 0) + coalesce(team_recent_score + team_score, 0))::decimal(9, 4) / 4
            as strength
    from earlier_results as entry
    asof left join driver_form on driver_form.driver_id = entry.driver_id and driver_form.form_date < entry.race_date
    asof left join team_form on team_form.lineage = entry.lineage and team_form.form_date < entry.race_date
),

rivals as (
    select
        race_id,
        own.driver_id,
        min(rival.slot) filter (rival.lineage = own.lineage) as teammate_grid_position,
        count(*) filter (rival.strength > own.strength and rival.slot > own.slot) as stronger_cars_behind,
        count(*) filter (rival.strength < own.strength and rival.slot < own.slot) as weaker_cars_ahead
    from with_form as own
    join with_form as rival using (race_id)
    where rival.driver_id <> own.driver_id
    group by race_id, own.driver_id
)

select
    with_form.* replace (
        slot as grid_position,
        round(strength, 4) as strength,
        if(circuit_id is null, null, round(circuit_hold_rate, 4)) as circuit_hold_rate,
        if(circuit_id is null, null, round(circuit_retirement_rate, 4)) as circuit_retirement_rate
    ),
    rivals.* exclude (race_id, driver_id),
    slot - qualifying_position as grid_penalty,
    min(qualifying_gap_pct) over (partition by race_id, lineage) as team_best_gap_pct,
    round((race_date - birth_date) / 365.25, 2) as driver_age_years,
    round(career_podiums / nullif(career_starts, 0), 4) as career_podium_rate,
    round(driver_circuit_total / nullif(driver_circuit_starts, 0), 4) as driver_circuit_score,
    round(team_circuit_total / nullif(team_circuit_starts, 0), 4) as team_circuit_score,
    rank() over (partition by race_id order by strength desc) as strength_rank,
    round(driver_points_before / nullif(max(driver_points_before) over race, 0), 4) as driver_points_share,
    round(team_points_before / nullif(max(team_points_before) over race, 0), 4) as team_points_share,
    if(driver_points_share is null, null, rank() over (race order by driver_points_before desc)) as driver_standing,
    if(team_points_share is null, null, dense_rank() over (race order by team_points_before desc)) as team_standing
from with_form
left join rivals using (race_id, driver_id)
window race as (partition by race_id)
