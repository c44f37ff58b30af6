with sessions as materialized (
    select coalesce(race_id, -meeting_key) as race_id, session_name, min(meeting_key) as meeting_key, max(session_key) as session_key,
        min(meeting_name) as meeting_name
    from silver.session_map
    group by all
),

openf1_laps as (
    select 'openf1' as source, race_id, session_name, driver_number, min(fastest_lap_s) as fastest_lap_s
    from (select session_key, driver_number, fastest_lap_s from gold.driver_performance_metrics)
    join sessions using (session_key)
    where session_name <> 'Qualifying'
    group by all
),

sides as (
    from silver.source_results left join openf1_laps using (source, race_id, session_name, driver_number)
    union all by name
    select 'decided' as source, * exclude (source) from silver.decided_results
),

-- No place and no slot are statements, and 0 here. A null means that the source does not say.
claims as (
    unpivot (
        select
            source, race_id, session_name, driver_id, drive_number,
            place::double as position,
            slot::double as grid_position,
            points,
            laps_completed::double as laps_completed,
            race_time_ms / 1000 as race_time_s,
            coalesce(fastest_lap_s, fastest_lap_ms / 1000) as fastest_lap_s,
            columns('^(q\d)_ms$') / 1000 as '\1_s'
        from sides
    )
    on columns(* exclude (source, race_id, session_name, driver_id, drive_number)) into name measure value claim
),

-- A source that has a session's result says, of a car that it does not list, that it has no place.
witnesses as (
    select race_id, session_name, list_sort(list(distinct source)) as session_sources
    from silver.source_results
    where has_result
    group by all
),

compared as (
    select
        race_id, session_name, driver_id, drive_number, measure,
        min(claim) filter (source = 'f1db') as f1db_claim,
        min(claim) filter (source = 'history') as history_claim,
        min(claim) filter (source = 'openf1') as openf1_claim,
        min(claim) filter (source = 'decided') as decided_claim,
        list_sort(list(source) filter (source <> 'decided')) as claimants,
        round(min(claim) filter (source <> 'decided'), 3) as lowest,
        round(max(claim) filter (source <> 'decided'), 3) as highest
    from claims
    group by all
),

drivers as (
    select race_id, session_name, driver_id, drive_number,
        arg_min(columns('^(full_name|driver_(ref|name|code|number))$'), source_rank(source))
    from silver.source_results
    group by race_id, session_name, driver_id, drive_number
)

select
    *,
    if(measure = 'position', session_sources, claimants) as sources,
    if(measure in ('position', 'grid_position') and columns('^(.*)_claim$') = 0, null, columns('^(.*)_claim$')) as '\1_value',
    round(openf1_value - history_value, 3) + 0 as difference,
    lowest = highest and (len(claimants) = len(sources) or highest = 0) as sources_agree
from compared
left join witnesses using (race_id, session_name)
left join drivers using (race_id, session_name, driver_id, drive_number)
left join sessions using (race_id, session_name)
left join (select race_id, season, round, race_ref, circuit_ref from silver.race_calendar) using (race_id)
where len(sources) > 1
