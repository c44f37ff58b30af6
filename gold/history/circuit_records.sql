with results as materialized (
    select * from silver.classifications where session_name = 'Race' and circuit_id is not null
),

-- Lap times compare only on one layout. Where layouts are unknown, every race counts.
earlier_layouts as (
    select race_id from race_layouts() where not is_current_layout
),

circuits as (
    select
        circuit_id,
        arg_max(columns('^(circuit_(ref|name)|country)$'), (race_date, race_id)),
        count(distinct race_id) as races,
        min(season) as first_season,
        max(season) as last_season,
        -- It is the car that starts from pole, whoever brings it home.
        share_pct(
            count(distinct race_id) filter (position = 1 and (is_pole or is_shared_drive and grid_position = 1)),
            count(distinct race_id) filter (is_pole)
        ) as wins_from_pole_pct,
        bool_or(is_provisional) as is_provisional
    from results
    group by circuit_id
),

race_records as (
    select
        circuit_id,
        coalesce(results.fastest_lap_ms, pace.fastest_lap_ms) as lap_record_ms,
        results.full_name as lap_record_driver,
        results.driver_ref as lap_record_driver_ref,
        results.season as lap_record_season,
        results.race_name as lap_record_race_name
    from results
    anti join earlier_layouts using (race_id)
    left join gold.grand_prix_pace as pace using (race_id, driver_id)
    where lap_record_ms > 0 and is_fastest_lap is not false
    qualify row_number() over (partition by circuit_id order by lap_record_ms, results.race_date, result_id) = 1
),

qualifying_records as (
    select
        circuit_id,
        least(q1_ms, q2_ms, q3_ms) as qualifying_record_ms,
        driver_name as qualifying_record_driver,
        driver_ref as qualifying_record_driver_ref,
        season as qualifying_record_season
    from silver.race_entries
    anti join earlier_layouts using (race_id)
    where qualifying_record_ms > 0 and position_order is not null
    qualify row_number() over (partition by circuit_id order by qualifying_record_ms, race_date, position_order, driver_id) = 1
),

wins as (
    select circuit_id, 'driver' as kind, max(full_name) as name, count(distinct race_id) as wins
    from results where position = 1 group by circuit_id, driver_id
    union all
    select circuit_id, 'constructor', max(constructor_name), count(distinct race_id)
    from results where position = 1 group by circuit_id, constructor_id
),

most_wins as (
    select
        circuit_id,
        string_agg(name, ', ' order by name) filter (kind = 'driver') as top_drivers,
        max(wins) filter (kind = 'driver') as top_driver_wins,
        string_agg(name, ', ' order by name) filter (kind = 'constructor') as top_constructors,
        max(wins) filter (kind = 'constructor') as top_constructor_wins
    from (from wins qualify wins = max(wins) over (partition by circuit_id, kind))
    group by circuit_id
)

select *, may_lack_races(last_season) as is_partial
from circuits
left join race_records using (circuit_id)
left join qualifying_records using (circuit_id)
left join most_wins using (circuit_id)
