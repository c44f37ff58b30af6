with results as (
    select * from gold.grand_prix_results where circuit_id is not null
),

circuits as (
    select
        circuit_id,
        circuit_name,
        country,
        count(distinct race_id) as races,
        min(season) as first_season,
        max(season) as last_season,
        round(100 * count(distinct race_id) filter (is_pole and position = 1) / races, 2) as wins_from_pole_pct
    from results
    group by circuit_id, circuit_name, country
),

race_records as (
    select
        circuit_id,
        coalesce(results.fastest_lap_ms, pace.fastest_lap_ms) as lap_record_ms,
        results.full_name as lap_record_driver,
        results.season as lap_record_season,
        results.race_name as lap_record_race_name
    from results
    left join gold.grand_prix_pace as pace using (race_id, driver_id)
    where lap_record_ms > 0
    qualify row_number() over (partition by circuit_id order by lap_record_ms, results.race_date, result_id) = 1
),

qualifying_records as (
    select
        circuit_id,
        least(q1_ms, q2_ms, q3_ms) as qualifying_record_ms,
        full_name as qualifying_record_driver,
        season as qualifying_record_season
    from results
    join silver.qualifying using (race_id, driver_id)
    where qualifying_record_ms > 0
    qualify row_number() over (partition by circuit_id order by qualifying_record_ms, race_date, result_id) = 1
),

wins as (
    select circuit_id, 'driver' as kind, full_name as name, count(distinct race_id) as wins
    from results where position = 1 group by circuit_id, driver_id, full_name
    union all
    select circuit_id, 'constructor', constructor_name, count(distinct race_id)
    from results where position = 1 group by circuit_id, constructor_id, constructor_name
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

select *
from circuits
left join race_records using (circuit_id)
left join qualifying_records using (circuit_id)
left join most_wins using (circuit_id)
