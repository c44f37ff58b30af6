-- In the dry races of 2024, following cost time up to about this gap.
create macro traffic_gap_s() as 2;
-- Cars that share the road are seldom further apart in the race than this.
create macro most_laps_apart() as 2;

-- `is_in_traffic` for each race lap of `laps` whose end was timed.
create macro lap_traffic(laps) as table
with crossings as (
    select session_key, driver_number, lap_number, ended_at, is_pit_in_lap, is_mistimed_lap, interval_s, running_position
    from query_table(laps)
    where session_kind = 'race' and not is_phantom_lap and ended_at is not null
),

credited_laps as (
    select session_key, driver_number, unnest(range(1, least(laps_completed, most_laps()) + 1)) as lap_number
    from silver.session_entries
    where session_kind = 'race'
),

-- A car that crossed the line untimed may have been just ahead of anyone.
blind_laps as (
    select distinct session_key, unnest(range(lap_number - most_laps_apart(), lap_number + most_laps_apart() + 1)) as lap_number, true as is_blind
    from credited_laps
    anti join crossings using (session_key, driver_number, lap_number)
),

-- The car ahead on the road may be on another lap, and is not one in the pit lane.
lap_ends as (
    select
        session_key, driver_number, lap_number,
        case
            when is_mistimed_lap then null
            when epoch(ended_at - lag(if(is_pit_in_lap, null, ended_at) ignore nulls) over road) < traffic_gap_s() then true
            when is_blind is null and (interval_s is not null or running_position = 1) then false
        end as ends_in_traffic
    from crossings
    left join blind_laps using (session_key, lap_number)
    window road as (partition by session_key order by ended_at, driver_number, lap_number)
)

select session_key, driver_number, lap_number, ends_in_traffic or (lap_number > 1 and begins_in_traffic) as is_in_traffic
from lap_ends
left join (
    select session_key, driver_number, lap_number + 1 as lap_number, ends_in_traffic as begins_in_traffic from lap_ends
) using (session_key, driver_number, lap_number);
