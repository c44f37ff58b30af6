with results as materialized (
    select
        results.*,
        race_id,
        coalesce(driver_ref, slug_of(f1db_driver_id)) as driver_ref,
        coalesce(driver_id, stand_in_id(slug_of(f1db_driver_id))) as driver_id
    from (
        select *, 'Race' as session_name from silver.f1db_results
        union all
        select *, 'Sprint' from silver.f1db_sprint_results
    ) as results
    left join silver.f1db_races using (season, round)
    left join silver.f1db_drivers using (f1db_driver_id)
),

-- The history's constructor for the same driver in the same race, and in the same car if there were two.
witnessed as materialized (
    select
        season, round, session_name, results.position_order, f1db_constructor_id, engine_ref,
        coalesce(min(constructor_id) filter (history.driver_number = results.driver_number), min(constructor_id)) as witnessed_id
    from results
    join silver.results as history using (race_id, driver_id)
    where constructor_id is not null
    group by all
),

pairings as materialized (
    select season, f1db_constructor_id, engine_ref, witnessed_id, count(*) as entries from witnessed group by all
),

-- The history files a few cars under another marque. F1DB's word stands for those.
owners as (
    select season, witnessed_id, first(f1db_constructor_id order by entries desc, f1db_constructor_id) as f1db_constructor_id
    from pairings
    group by all
),

-- Materialized, or the ref would be made again for each constructor that it is compared with.
cars as materialized (
    select *, made_f1db_constructor_ref(f1db_constructor_id, engine_ref, season) as made_ref
    from (select distinct season, f1db_constructor_id, engine_ref from results)
),

-- The usual constructor of a marque and engine in the season, or else in the one before.
teams as materialized (
    select
        cars.*,
        coalesce(
            first(
                pairings.witnessed_id
                order by pairings.engine_ref <> cars.engine_ref, pairings.season desc, entries desc, owners.season is null,
                    pairings.witnessed_id
            ),
            (select min(constructor_id) from silver.constructors where constructor_ref = made_ref),
            stand_in_id(made_ref)
        ) as usual_id
    from cars
    left join pairings
        on pairings.f1db_constructor_id = cars.f1db_constructor_id
        and (pairings.season = cars.season - 1 or pairings.season = cars.season and pairings.engine_ref = cars.engine_ref)
    left join owners
        on (owners.season, owners.witnessed_id, owners.f1db_constructor_id) = (pairings.season, pairings.witnessed_id, cars.f1db_constructor_id)
    group by cars.season, cars.f1db_constructor_id, cars.engine_ref, made_ref
),

makers as materialized (
    select kind, f1db_text(id) as maker_id, min(f1db_text(name)) as name, min(nationality) as nationality
    from (
        select 'marque' as kind, id, name, countryId from bronze.raw_f1db_constructors
        union all
        select 'engine', id, name, countryId from bronze.raw_f1db_engine_makers
    )
    left join f1db_countries() on country_id = f1db_text(countryId)
    group by all
),

-- A constructor that the history lacks goes by its latest name.
constructors as (
    select constructor_id, constructor_ref, constructor_name, constructor_nationality from silver.constructors
    union all (
        select distinct on (usual_id)
            usual_id,
            made_ref,
            coalesce(marques.name, f1db_constructor_id)
                || if(is_named_with_engine(f1db_constructor_id, engine_ref, season), '-' || coalesce(engines.name, engine_ref), ''),
            marques.nationality
        from teams
        left join makers as marques on marques.kind = 'marque' and marques.maker_id = f1db_constructor_id
        left join makers as engines on engines.kind = 'engine' and engines.maker_id = engine_ref
        where usual_id = stand_in_id(made_ref)
        order by usual_id, season desc, f1db_constructor_id, engine_ref
    )
),

entries as (
    select results.*, coalesce(trusted.witnessed_id, usual_id) as constructor_id
    from results
    left join teams using (season, f1db_constructor_id, engine_ref)
    left join (
        select season, round, session_name, position_order, witnessed_id
        from witnessed semi join owners using (season, witnessed_id, f1db_constructor_id)
    ) as trusted using (season, round, session_name, position_order)
),

-- Of a driver's two cars in one race, the times go to the one that set them.
qualified as (
    select season, round, session_name, position_order, qualifying_position, coalesce(q1_ms, qualifying_ms) as q1_ms, q2_ms, q3_ms
    from results
    join silver.f1db_qualifying as laps using (season, round, f1db_driver_id)
    where session_name = 'Race'
    qualify row_number() over (
        partition by season, round, f1db_driver_id order by is_shared_car, laps.driver_number <> results.driver_number, position_order
    ) = 1
),

timed as (
    select season, round, session_name, position_order, fastest_lap_ms, fastest_lap_number, fastest_lap_rank
    from results
    join silver.f1db_fastest_laps as laps using (season, round, f1db_driver_id)
    where session_name = 'Race'
    qualify row_number() over (
        partition by season, round, f1db_driver_id order by laps.driver_number <> results.driver_number, position_order
    ) = 1
)

select
    * exclude (kind, maker_id, name, nationality),
    position_text not in ('DNS', 'DNQ', 'DNPQ', 'DNP', 'EX') as is_start,
    coalesce(name, engine_ref) as engine_name,
    nationality as engine_nationality
from entries
left join qualified using (season, round, session_name, position_order)
left join timed using (season, round, session_name, position_order)
left join constructors using (constructor_id)
left join makers on kind = 'engine' and maker_id = engine_ref
