-- One row for each race first, so that a driver with several cars in it counts once.
with appearances as (
    select
        season,
        race_id,
        race_date,
        driver_id,
        session_name = 'Race' as is_race,
        first(columns('^(full_name|driver_(ref|name|code|nationality)|constructor_(name|ref))$') order by position_order, result_id),
        bool_or(is_provisional) as is_provisional,
        bool_or(is_start) as is_start,
        min(position) as position,
        bool_or(is_pole) as is_pole,
        bool_or(is_fastest_lap) as is_fastest_lap,
        bool_or(is_grand_slam) as is_grand_slam,
        bool_or(position_text = 'R') as retired,
        total_points(points, position) as points
    from silver.classifications
    where season is not null
    group by season, race_id, race_date, driver_id, is_race
),

races as (
    select
        season,
        driver_id,
        count(*) as entries,
        count(*) filter (is_start) as starts,
        count(*) filter (position = 1) as wins,
        count(*) filter (position <= 3) as podiums,
        poles_in(race_id, is_pole) as poles,
        races_with(race_id, is_fastest_lap, is_start) as fastest_laps,
        races_with(race_id, season >= 2004 and is_fastest_lap, is_start) as fastest_laps_since_2004,
        races_with(race_id, is_grand_slam, is_start) as grand_slams,
        count(*) filter (retired and position is null) as retirements,
        min(position) as best_position,
        round(avg(position), 2) as avg_position
    from appearances
    where is_race
    group by season, driver_id
),

weekends as (
    select
        season,
        driver_id,
        max(columns('^(full_name|driver_(ref|name|code|nationality))$')),
        first(columns('^constructor_(name|ref)$') order by race_date desc, race_id, is_race desc),
        count(*) filter (not is_race and position = 1) as sprint_wins,
        total_points(points, position) as points_scored,
        bool_or(is_provisional) as is_provisional
    from appearances
    group by season, driver_id
),

tallies as (
    select *, driver_id as competitor_id from races join weekends using (season, driver_id)
),

standings as (
    select *, driver_id as competitor_id from gold.driver_championship
)

select * from with_standings('tallies', 'standings')
