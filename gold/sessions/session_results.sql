with laps as (
    select
        session_key, driver_number, lap_number, lap_duration_s, running_position, is_legal_lap, is_clean_lap,
        -- An untimed lap hides no best time if it was slow for a known reason.
        not is_mistimed_lap and (lap_duration_s is not null or is_pit_in_lap or is_pit_out_lap or is_neutralised or is_first_lap)
            as is_told,
        count(*) filter (where running_position = 1) over (partition by session_key) as leaders_known
    from silver.enriched_laps
    where not is_phantom_lap
),

driven as (
    select
        session_key, driver_number,
        min(lap_duration_s) filter (where is_legal_lap) as fastest_s,
        count(*) filter (where running_position = 1) as laps_in_front,
        count(running_position) as laps_placed,
        max(leaders_known) as leaders_known,
        -- Lap 1 of a race begins with no stop, and is slower than any clean lap.
        if(bool_or(is_clean_lap), 2, 1) as first_telling_lap,
        list(lap_number) filter (where is_told) as laps_told
    from laps
    group by all
),

stops as (
    select session_key, driver_number, count(*) as stops_seen from silver.pit_visits where visit_kind = 'stop' group by all
),

stated_stints as (
    select session_key, driver_number, sum(lap_end - lap_start + 1) as laps_in_stints from silver.cleaned_stints group by all
),

strategies as (
    select
        session_key, driver_number,
        string_agg(coalesce(compound, '?'), ' > ' order by stint_number) as strategy,
        bool_or(is_tyre_data_doubtful) as has_doubtful_stint
    from silver.tyre_stints
    group by all
),

shortfalls as (
    select session_key, unnest(drivers_missing_laps) as driver_number, true as is_short from gold.session_coverage
),

classified as (
    select
        *,
        session_kind = 'race' as is_race,
        coalesce(if(
            is_race and laps_completed is not null,
            not list_has_all(coalesce(laps_told, []), range(coalesce(first_telling_lap, 1), least(laps_completed, most_laps()) + 1)),
            is_short
        ), false) as may_hide_laps,
        max(leaders_known) over session >= max(laps_completed) over session as has_every_leader,
        max(laps_placed) over session > 0 as has_order
    from silver.session_entries
    left join driven using (session_key, driver_number)
    left join shortfalls using (session_key, driver_number)
    where has_result
    window session as (partition by session_key)
)

select
    classified.*,
    bests.* exclude (session_key, driver_number),
    tallies.* exclude (session_key, driver_number),
    case
        when is_dsq then 'disqualified'
        when is_dns then 'did not start'
        when is_dnf then 'did not finish'
        when position is null then 'not classified'
        else 'finished'
    end as result_status,
    grid_position - position as positions_gained,
    may_hide_laps or is_short is true as is_missing_laps,
    if(may_hide_laps, null, fastest_s) as fastest_legal_lap_s,
    if(has_order and (has_every_leader or coalesce(laps_placed, 0) >= laps_completed), coalesce(laps_in_front, 0), null)
        as laps_led,
    if(
        is_race and (
            (laps_placed is not null and not may_hide_laps)
            or laps_in_stints >= coalesce(laps_completed, 0) - stint_end_slack_laps()
        ),
        coalesce(stops_seen, 0),
        null
    ) as pit_stops,
    if(is_dns, null, strategy) as tyre_strategy,
    has_doubtful_stint is true as is_tyre_data_doubtful
from classified
left join stops using (session_key, driver_number)
left join stated_stints using (session_key, driver_number)
left join strategies using (session_key, driver_number)
left join session_bests('classified') as bests using (session_key, driver_number)
left join race_tallies('classified') as tallies using (session_key, driver_number)
