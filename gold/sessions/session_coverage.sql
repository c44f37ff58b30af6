with asked as (
    select session_key, list(endpoint) filter (where row_count > 0) as held_endpoints
    from silver.session_loads
    group by session_key
    -- A session of which only the result or the grid was fetched, for the standings, was not itself asked for.
    having bool_or(endpoint not in ('drivers', 'session_result', 'starting_grid'))
),

held as (
    select
        session_key,
        driver_number,
        count(*) as laps_held,
        max(if(lap_duration_s is null, lap_number - 1, lap_number)) as last_completed_lap,
        list(lap_number) as lap_numbers,
        count(compound) as laps_with_compound,
        bool_or(is_pit_in_lap) as has_pitted
    from silver.enriched_laps
    where not is_phantom_lap
    group by all
),

-- Outside races the result can count a lap or so more than the timing feed does.
per_driver as (
    select
        session_key,
        driver_number,
        laps_held,
        laps_with_compound,
        has_pitted,
        laps_completed,
        case
            when session_kind = 'race' or laps_held is null then coalesce(laps_completed, last_completed_lap, 0)
            when laps_completed - list_max(lap_numbers) > if(session_name like 'Day %', test_slack_laps(), slack_laps())
                then laps_completed
            else last_completed_lap
        end as laps_expected,
        laps_expected - coalesce(len(list_filter(lap_numbers, lambda n: n between 1 and laps_expected)), 0) as laps_missing,
        laps_missing > 0 or (
            laps_held is null and session_kind = 'race' and not bool_or(has_result) over (partition by session_key)
        ) as is_short
    from silver.session_entries
    left join held using (session_key, driver_number)
),

telemetry as (
    select session_key, count(distinct driver_number) as drivers_with_telemetry from gold.lap_telemetry group by session_key
),

per_session as (
    select
        session_key,
        count(*) as drivers_entered,
        count(laps_held) as drivers_with_laps,
        sum(laps_held) as laps_held,
        not bool_or(has_pitted) as nobody_pitted,
        sum(laps_completed) as laps_classified,
        sum(laps_missing) as laps_missing,
        round(100 - 100 * sum(laps_missing) / nullif(sum(laps_expected), 0), 1) as lap_coverage_pct,
        round(100 * sum(laps_with_compound) / sum(laps_held), 1) as compound_coverage_pct,
        list(driver_number order by driver_number) filter (where is_short) as drivers_missing_laps
    from per_driver
    group by session_key
)

select
    sessions.*,
    race_ref,
    circuit_ref,
    coalesce(drivers_entered, 0) as drivers_entered,
    coalesce(drivers_with_laps, 0) as drivers_with_laps,
    coalesce(laps_held, 0) as laps_held,
    laps_classified,
    coalesce(laps_missing, 0) as laps_missing,
    if(laps_classified is not null, lap_coverage_pct, null) as lap_coverage_pct,
    compound_coverage_pct,
    coalesce(drivers_missing_laps, []) as drivers_missing_laps,
    list_filter(
        ['drivers', 'laps', 'pit', 'race_control', 'session_result', 'stints', 'weather'],
        lambda endpoint: not list_contains(coalesce(held_endpoints, []), endpoint)
            and not (endpoint = 'pit' and coalesce(nobody_pitted, false))
    ) as missing_endpoints,
    coalesce(list_contains(held_endpoints, 'car_data'), false) as has_telemetry,
    coalesce(drivers_with_telemetry, 0) as drivers_with_telemetry,
    coalesce(laps_held > 0 and laps_classified is not null and drivers_missing_laps is null, false) as has_all_laps
from asked
inner join silver.cleaned_sessions as sessions using (session_key)
left join per_session using (session_key)
left join telemetry using (session_key)
left join silver.session_map using (session_key)
