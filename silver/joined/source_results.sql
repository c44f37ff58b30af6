with results as (
    select 'f1db' as source, * from results_by_f1db()
    union all by name
    select 'history' as source, * from results_by_history()
    union all by name
    select 'openf1' as source, * from results_by_openf1()
)

select
    results.* replace (
        coalesce(drivers.driver_ref, results.driver_ref) as driver_ref,
        coalesce(drivers.full_name, results.driver_name) as driver_name,
        coalesce(drivers.full_name, results.full_name) as full_name,
        coalesce(drivers.name_acronym, results.driver_code) as driver_code,
        coalesce(constructors.constructor_ref, results.constructor_ref) as constructor_ref,
        coalesce(constructors.constructor_name, results.constructor_name) as constructor_name
    ),
    -- Of a driver's several cars in one race, each source's best is the same car.
    row_number() over (
        partition by source, race_id, session_name, driver_id order by nullif(place, 0), position_order, result_id, is_relief, points
    ) as drive_number
from results
left join recorded_drivers() as drivers using (driver_id)
left join recorded_constructors() as constructors using (constructor_id)
