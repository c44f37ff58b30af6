-- One row for each sound lap, with how far its start is to be moved. A stated start is off by 0.1 s or so, and a lap
-- that is dated too late meets every corner early. Least squares on the ratio of the speeds says by how much.
with usual_speeds as (
    select session_key, station, sum(speed) / count(*) as usual_speed from station_speeds group by session_key, station
),

station_slopes as (
    select
        usual_speeds.*,
        ((lead(usual_speed) over lap) - lag(usual_speed) over lap) / (2 * usual_speed) as slope
    from usual_speeds
    where usual_speed > 0
    window lap as (partition by session_key order by station)
),

lap_mismatches as (
    select
        lap_id,
        sum(floor(fine * slope * (speed / usual_speed - 1) + 0.5)) / nullif(sum(floor(fine * slope * slope + 0.5)), 0)
            as stations_early
    from station_speeds
    inner join station_slopes using (session_key, station)
    cross join constants
    group by lap_id
)

select
    sound_laps.*,
    greatest(-longest_shift_ms, least(longest_shift_ms, coalesce(floor(
        -stations_early * station_ticks / nullif(2 * start_kph, 0)
            * case when session_kind = 'race' then race_trust_pct else other_trust_pct end / 100 + 0.5
    ), 0))) as shift_ms
from sound_laps
inner join lap_mismatches on sound_laps.lap_id = lap_mismatches.lap_id
cross join constants
