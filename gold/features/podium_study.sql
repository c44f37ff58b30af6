with constants as (
    select 1994 as first_season
),

first_times as (
    select race_id, driver_id, min(q1_ms) as q1_millsec
    from silver.qualifying
    group by all
)

select
    result_id,
    race_id,
    driver_id,
    constructor_id,
    race_date,
    race_ref_of(season, round) as race_ref,
    circuit_ref,
    driver_ref,
    full_name as driver_name,
    name_acronym as driver_code,
    constructor_ref,
    season as year,
    country,
    altitude_m as alt,
    grid,
    laps_completed as laps,
    driver_nationality,
    constructor_nationality,
    driver_number as number,
    q1_millsec,
    month(race_date) as race_month,
    coalesce(position <= 3, false) as top_3
from silver.results
cross join constants
join first_times using (race_id, driver_id)
join silver.races using (race_id)
left join silver.circuits using (circuit_id)
left join silver.drivers using (driver_id)
left join silver.constructors using (constructor_id)
where season >= first_season
