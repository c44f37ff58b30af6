-- Outcomes are read only through windows that end the day before a race, and form only as of an earlier day.
-- F1DB's qualifying from before 2003 is used, and helps a little: with it the backtest's log loss falls from 0.2137 to
-- 0.2136 over 2000 to 2021, and from 0.2097 to 0.2094 since.
-- Each step carries few columns, because every window sorts them.
with entries as (
    select
        race_id,
        driver_id,
        lineage,
        circuit_id,
        season,
        day_number(race_date) as day,
        count(*) over (partition by race_id) as field_size,
        -- A missing slot can mean that the car broke down on its way to the grid, so it is not taken as last.
        if(is_pit_lane_start, field_size, coalesce(grid_position, qualifying_position, field_size)) as slot,
        capped_gap(qualifying_gap_pct)::decimal(9, 4) as gap,
        coalesce(points, 0)::decimal(18, 3) + coalesce(sprint_points, 0)::decimal(18, 3) as points,
        top_3::integer as podium,
        if(is_start, finish_score::decimal(18, 3), null) as score,
        if(is_start, (position is null)::integer, null) as retirement
    from silver.race_entries
),

careers as (
    select
        race_id,
        driver_id,
        count(score) over career as career_starts,
        round(sum(podium) over career / nullif(career_starts, 0), 4) as career_podium_rate,
        round(ln(
            (coalesce(sum(podium) over same_slot, 0) + prior_podiums())
            / (coalesce(sum(1 - podium) over same_slot, 0) + prior_podiums() * slot)
        ), 4) as grid_log_odds
    from entries
    window
        career as (partition by driver_id order by day range between unbounded preceding and 1 preceding),
        same_slot as (partition by slot order by day range between slot_odds_days() preceding and 1 preceding)
),

circuit_history as (
    select
        race_id,
        driver_id,
        count(score) over driver as driver_circuit_starts,
        round(sum(score) over driver / nullif(driver_circuit_starts, 0), 4) as driver_circuit_score,
        round(sum(score) over team / nullif(count(score) over team, 0), 4) as team_circuit_score,
        round(avg(if(slot <= 3, podium, null)) over circuit, 4) as circuit_hold_rate,
        round(avg(retirement) over circuit, 4) as circuit_retirement_rate
    from entries
    where circuit_id is not null
    window
        driver as (partition by circuit_id, driver_id order by day range between driver_circuit_days() preceding and 1 preceding),
        team as (partition by circuit_id, lineage order by day range between team_circuit_days() preceding and 1 preceding),
        circuit as (partition by circuit_id order by day range between circuit_days() preceding and 1 preceding)
),

-- Summed from results, since published standings show later rulings in earlier rounds.
points_before as (
    select
        race_id,
        driver_id,
        coalesce(sum(points) over driver, 0) as driver_points_before,
        coalesce(sum(points) over team, 0) as team_points_before
    from entries
    window
        driver as (partition by season, driver_id order by day range between unbounded preceding and 1 preceding),
        team as (partition by season, lineage order by day range between unbounded preceding and 1 preceding)
),

standings as (
    select
        *,
        round(driver_points_before / nullif(max(driver_points_before) over race, 0), 4) as driver_points_share,
        round(team_points_before / nullif(max(team_points_before) over race, 0), 4) as team_points_share,
        if(driver_points_share is null, null, rank() over (race order by driver_points_before desc)) as driver_standing,
        if(team_points_share is null, null, dense_rank() over (race order by team_points_before desc)) as team_standing
    from points_before
    window race as (partition by race_id)
),

-- Were two races ever held on one day, the form of that day is the form after both.
driver_days as (
    select driver_id, day_number(race_date) as day, max(start_number) as start_number
    from gold.driver_form
    group by all
),

team_days as (
    select lineage, day_number(race_date) as day, max(start_number) as start_number
    from gold.constructor_form
    group by all
),

last_starts as (
    select race_id, e.driver_id, e.lineage, d.start_number as driver_start, t.start_number as team_start
    from entries as e
    asof left join driver_days as d on d.driver_id = e.driver_id and d.day < e.day
    asof left join team_days as t on t.lineage = e.lineage and t.day < e.day
),

form as (
    select race_id, driver_id, columns('^(driver|team)_.*(score|rate|finish|qualifying|pct|gained)$')
    from last_starts
    left join (select columns('^driver_'), start_number as driver_start from gold.driver_form) using (driver_id, driver_start)
    left join (select columns('^team_'), lineage, start_number as team_start from gold.constructor_form) using (lineage, team_start)
),

rated as (
    select
        race_id,
        driver_id,
        lineage,
        field_size,
        slot,
        gap,
        min(gap) over (partition by race_id, lineage) as team_gap,
        round((coalesce(driver_recent_score + driver_score, 0) + coalesce(team_recent_score + team_score, 0)) / 4, 4)
            as strength,
        round(list_avg([gap::double, team_gap::double, team_qualifying_gap_pct, team_race_gap_pct, driver_race_gap_pct]), 4)
            as expected_gap_pct
    from entries
    left join form using (race_id, driver_id)
),

-- Three places are on offer, so the rival to beat is the third best of the others.
rivals as (
    select
        race_id,
        own.driver_id,
        min(rival.slot) filter (rival.lineage = own.lineage) as teammate_grid_position,
        1 + count(*) filter (rival.strength > own.strength) as strength_rank,
        count(*) filter (rival.strength > own.strength and rival.slot > own.slot) as stronger_cars_behind,
        count(*) filter (rival.strength < own.strength and rival.slot < own.slot) as weaker_cars_ahead,
        min(rival.gap::double, 3)[3] as third_gap,
        min(rival.expected_gap_pct, 3)[3] as third_expected_gap
    from rated as own
    join rated as rival using (race_id)
    where rival.driver_id <> own.driver_id
    group by race_id, own.driver_id
)

select
    race_id,
    season,
    round,
    race_date,
    race_name,
    race_ref,
    circuit_ref,
    circuit_id,
    driver_id,
    full_name,
    driver_ref,
    driver_name,
    driver_code,
    constructor_id,
    constructor_name,
    constructor_ref,
    has_doubtful_qualifying,
    slot as grid_position,
    qualifying_position,
    slot - qualifying_position as grid_penalty,
    gap as qualifying_gap_capped_pct,
    capped_teammate_gap(teammate_gap_pct) as teammate_gap_capped_pct,
    team_gap as team_gap_capped_pct,
    round(capped_margin(third_gap - gap), 4) as qualifying_margin_pct,
    sprint_position,
    field_size,
    strength,
    expected_gap_pct,
    round(third_expected_gap - expected_gap_pct, 4) as expected_margin_pct,
    round((race_date - birth_date) / days_in_year(), 2) as driver_age_years,
    form.* exclude (race_id, driver_id),
    rivals.* exclude (race_id, driver_id),
    standings.* exclude (race_id, driver_id),
    careers.* exclude (race_id, driver_id),
    circuit_history.* exclude (race_id, driver_id),
    top_3
from silver.race_entries
left join rated using (race_id, driver_id)
left join form using (race_id, driver_id)
left join standings using (race_id, driver_id)
left join careers using (race_id, driver_id)
left join rivals using (race_id, driver_id)
left join circuit_history using (race_id, driver_id)
