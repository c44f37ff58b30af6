-- OpenF1 can misplace the split between two sectors, so one under this share of the fastest lap's was not driven.
create macro least_sector_share() as 0.9;

create macro best_sector(time_s, fastest_lap_sector_s) as
    min(time_s) filter (where time_s >= least_sector_share() * coalesce(fastest_lap_sector_s, 0));

-- Each car's best sectors and speeds. `cars` has `may_hide_laps`: such a car has no bests, and its session no ranks.
create macro session_bests(cars) as table
with laps as (
    select * from silver.enriched_laps where not is_phantom_lap
),

fastest_laps as (
    select session_key, arg_min([sector_1_s, sector_2_s, sector_3_s], (lap_duration_s, driver_number, lap_number)) as sectors
    from laps
    where is_clean_lap and sector_sum_s is not null
    group by all
),

-- A sector that begins on the grid or runs through the pit lane is not the same stretch of road.
bests as (
    select
        session_key, driver_number,
        best_sector(if(is_deleted or is_pit_out_lap or is_first_lap, null, sector_1_s), sectors[1]) as best_sector_1_s,
        best_sector(if(is_deleted, null, sector_2_s), sectors[2]) as best_sector_2_s,
        best_sector(if(is_deleted or is_pit_in_lap, null, sector_3_s), sectors[3]) as best_sector_3_s,
        max(i1_speed_kph) as best_i1_speed_kph,
        max(i2_speed_kph) as best_i2_speed_kph,
        max(st_speed_kph) as best_st_speed_kph
    from laps
    left join fastest_laps using (session_key)
    group by all
),

complete_cars as (
    select session_key, driver_number, not bool_or(may_hide_laps) over (partition by session_key) as has_every_car
    from query_table(cars)
    qualify not may_hide_laps
)

select
    bests.*,
    if(has_every_car and best_sector_1_s is not null, rank() over (session order by best_sector_1_s), null) as sector_1_rank,
    if(has_every_car and best_sector_2_s is not null, rank() over (session order by best_sector_2_s), null) as sector_2_rank,
    if(has_every_car and best_sector_3_s is not null, rank() over (session order by best_sector_3_s), null) as sector_3_rank,
    if(has_every_car and best_i1_speed_kph is not null, rank() over (session order by best_i1_speed_kph desc), null) as i1_speed_rank,
    if(has_every_car and best_i2_speed_kph is not null, rank() over (session order by best_i2_speed_kph desc), null) as i2_speed_rank,
    if(has_every_car and best_st_speed_kph is not null, rank() over (session order by best_st_speed_kph desc), null) as st_speed_rank
from bests
inner join complete_cars using (session_key, driver_number)
window session as (partition by session_key);
