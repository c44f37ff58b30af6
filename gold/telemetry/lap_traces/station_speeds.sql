-- One row for each station of a sound lap, with the speed there in millionths of a km/h. Stations cut it into equal lengths.
with station_pairs as (
    select
        sample_pairs.lap_id, session_key, speed_kph, next_kph,
        (odometer - ticks - start_ticks) / station_ticks as from_station,
        (odometer - start_ticks) / station_ticks as to_station
    from sample_pairs
    inner join sound_laps on sample_pairs.lap_id = sound_laps.lap_id
),

station_passes as (
    select
        station_pairs.*,
        unnest(generate_series(cast(ceil(from_station) as integer), cast(ceil(to_station) as integer) - 1)) as station
    from station_pairs
    where ceil(to_station) > ceil(from_station)
)

select
    lap_id, session_key, station,
    floor(fine * (speed_kph + (next_kph - speed_kph) * (station - from_station) / (to_station - from_station))) as speed
from station_passes
cross join constants
where station between 0 and stations
