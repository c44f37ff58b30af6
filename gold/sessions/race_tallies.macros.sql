-- A car that lacks more laps than this may have passed, and been passed back, unseen.
create macro most_unseen_laps() as 2;

-- Each car's passes and penalties in a race. `cars` has `may_hide_laps`. A count that may be short is null.
create macro race_tallies(cars) as table
with laps as (
    select
        session_key, driver_number,
        count(ended_at) as laps_seen,
        min(running_position) filter (where lap_number = 1) as first_lap_position
    from silver.enriched_laps
    where session_kind = 'race' and not is_phantom_lap
    group by all
),

passes as (
    select
        session_key, car as driver_number,
        count_if(kind = 'on_track' and car = overtakes.driver_number) as made,
        count_if(kind = 'on_track' and car = passed_driver_number) as suffered,
        bool_or(kind is null and lap_number > 1) as has_hidden_pass
    from (select *, unnest([driver_number, passed_driver_number]) as car from gold.race_overtakes) as overtakes
    group by session_key, car
),

penalties as (
    select session_key, driver_number, count(*) as given from gold.race_penalties where kind <> 'reprimand' group by all
),

counted as (
    select
        *,
        not may_hide_laps and has_hidden_pass is not true and max(laps_seen) over race > 0
            and max(laps_completed - coalesce(laps_seen, 0)) over race <= most_unseen_laps() as has_every_pass
    from (select session_key, driver_number, grid_position, laps_completed, may_hide_laps from query_table(cars) where is_race)
    left join laps using (session_key, driver_number)
    left join passes using (session_key, driver_number)
    left join penalties using (session_key, driver_number)
    window race as (partition by session_key)
)

select
    session_key, driver_number,
    if(has_every_pass, coalesce(made, 0), null) as overtakes_made,
    if(has_every_pass, coalesce(suffered, 0), null) as overtakes_suffered,
    grid_position - first_lap_position as first_lap_positions_gained,
    -- Messages that stop before the chequered flag are not all there.
    if(session_key in (select session_key from silver.cleaned_race_control where flag = 'CHEQUERED'), coalesce(given, 0), null)
        as penalties
from counted;
