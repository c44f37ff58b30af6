with constants as (
    select ['position', 'grid_position', 'points', 'laps_completed', 'race_time_s', 'fastest_lap_s', 'q1_s', 'q2_s', 'q3_s'] as measures
),

sessions as materialized (
    from sessions_to_decide()
),

openf1_laps as (
    select 'openf1' as source, race_id, session_name, driver_number, fastest_lap_s
    from (select session_key, driver_number, fastest_lap_s from gold.driver_performance_metrics)
    join sessions using (session_key)
    where session_name <> 'Qualifying'
),

-- In the order of `measures`. No place and no slot are statements, and 0 here. A null means that the source does not say.
claims as (
    select
        *,
        [place, slot, points, laps_completed, race_time_ms / 1000, coalesce(fastest_lap_s, fastest_lap_ms / 1000),
            q1_ms / 1000, q2_ms / 1000, q3_ms / 1000] as facts
    from (
        from silver.source_results left join openf1_laps using (source, race_id, session_name, driver_number)
        union all by name
        select 'decided' as source, * exclude (source) from silver.decided_results
    )
),

cars as (
    select
        race_id, session_name, driver_id, drive_number,
        arg_min(columns('^(full_name|driver_(ref|name|code|number))$'), source_rank(source)),
        any_value(facts) filter (source = 'f1db') as by_f1db,
        any_value(facts) filter (source = 'history') as by_history,
        any_value(facts) filter (source = 'openf1') as by_openf1,
        any_value(facts) filter (source = 'decided') as by_decided
    from claims
    group by race_id, session_name, driver_id, drive_number
),

witnesses as (
    select race_id, session_name, list(distinct source) as with_result
    from silver.source_results
    where has_result
    group by all
),

-- A source that has a session's result says, of a car that it does not list, that it has no place.
comparisons as (
    select
        cars.* exclude (by_f1db, by_history, by_openf1, by_decided),
        measures[nth] as measure,
        if(by_f1db is null and nth = 1 and 'f1db' in with_result, 0, by_f1db[nth]) as f1db_claim,
        if(by_history is null and nth = 1 and 'history' in with_result, 0, by_history[nth]) as history_claim,
        if(by_openf1 is null and nth = 1 and 'openf1' in with_result, 0, by_openf1[nth]) as openf1_claim,
        by_decided[nth] as decided_claim
    from cars
    left join witnesses using (race_id, session_name)
    cross join (select measures, unnest(range(1, len(measures) + 1)) as nth from constants)
    where (f1db_claim is not null)::integer + (history_claim is not null)::integer + (openf1_claim is not null)::integer > 1
)

select
    *,
    if(measure in ('position', 'grid_position') and columns('^(.*)_claim$') = 0, null, columns('^(.*)_claim$')) as '\1_value',
    round(openf1_value - history_value, 3) + 0 as difference,
    round(greatest(f1db_claim, history_claim, openf1_claim) - least(f1db_claim, history_claim, openf1_claim), 3) = 0 as sources_agree,
    list_concat(
        if(f1db_claim is null, [], ['f1db']), if(history_claim is null, [], ['history']), if(openf1_claim is null, [], ['openf1'])
    ) as sources
from comparisons
left join (select race_id, session_name, meeting_key, session_key, meeting_name from sessions) using (race_id, session_name)
left join (select race_id, season, round, race_ref, circuit_ref from silver.race_calendar) using (race_id)
