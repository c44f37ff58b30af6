with constants as (
    select 2 as days_of_a_weekend, 0.5 as nearby_deg
),

races as materialized (
    select season, round, race_date, f1db_grand_prix_id, f1db_circuit_id, layout_ref, course_length_km, laps, has_sprint, sprint_date
    from screened
    where reject_reason is null
    qualify row_number() over (partition by season, round order by race_date desc, source_row) = 1
),

venues as materialized (
    select
        f1db_text(id) as f1db_circuit_id,
        min(f1db_text(fullName)) as own_name,
        min(f1db_text(countryId)) as country_id,
        min(try_cast(latitude as double)) as latitude,
        min(try_cast(longitude as double)) as longitude
    from bronze.raw_f1db_circuits
    group by all
),

-- A circuit is the one nearby that the history has on the same weekends.
shared_weekends as (
    select f1db_circuit_id, circuit_id, count(*) as weekends
    from races
    join silver.races as history using (season)
    join silver.circuits using (circuit_id)
    left join venues using (f1db_circuit_id)
    cross join constants
    where abs(races.race_date - history.race_date) <= days_of_a_weekend
        and coalesce(abs(latitude - latitude_deg) + abs(longitude - longitude_deg) < nearby_deg, true)
    group by all
),

matched_circuits as (
    select
        f1db_circuit_id,
        made_f1db_circuit_ref(f1db_circuit_id) as own_ref,
        coalesce(
            first(circuit_id order by weekends desc, circuit_id),
            (select min(circuit_id) from silver.circuits where circuit_ref = own_ref)
        ) as circuit_id
    from (select distinct f1db_circuit_id from races)
    left join shared_weekends using (f1db_circuit_id)
    group by f1db_circuit_id
),

-- Rounds are no guide: a race that one calendar adds or drops renumbers the rest.
matched_races as (
    select season, races.round, race_id, abs(races.race_date - history.race_date) as days_apart
    from races
    join matched_circuits using (f1db_circuit_id)
    join silver.races as history using (season)
    cross join constants
    where history.circuit_id = matched_circuits.circuit_id or days_apart <= days_of_a_weekend
    qualify row_number() over (partition by season, races.round order by days_apart, race_id) = 1
        and row_number() over (partition by race_id order by days_apart, races.round) = 1
),

race_names as (
    select f1db_text(id) as f1db_grand_prix_id, min(f1db_text(fullName)) as race_name from bronze.raw_f1db_grands_prix group by all
)

select
    races.* replace (has_sprint or sprints.season is not null as has_sprint),
    race_id,
    race_name,
    coalesce(circuit_id, stand_in_id(own_ref)) as circuit_id,
    coalesce(circuit_ref, own_ref) as circuit_ref,
    coalesce(circuit_name, own_name) as circuit_name,
    coalesce(circuits.country, map {'GB': 'UK', 'US': 'USA', 'AE': 'UAE', 'KR': 'Korea'}[country_code], countries.country) as country,
    country_code
from races
left join matched_races using (season, round)
left join (select distinct season, round from silver.f1db_sprint_results) as sprints using (season, round)
left join race_names using (f1db_grand_prix_id)
left join matched_circuits using (f1db_circuit_id)
left join silver.circuits using (circuit_id)
left join venues using (f1db_circuit_id)
left join f1db_countries() as countries using (country_id)
