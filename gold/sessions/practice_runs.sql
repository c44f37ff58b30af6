with practice_laps as (
    select
        session_key, driver_number, stint_number, lap_number, started_at, compound, tyre_age_laps, is_tyre_data_doubtful,
        if(is_clean_lap, lap_duration_s, null) as clean_s,
        count(*) filter (where is_pit_out_lap) over (partition by session_key, driver_number order by lap_number) as pit_exits
    from silver.enriched_laps
    where session_kind = 'practice' and not is_phantom_lap
),

sessions as (
    select
        session_key,
        min(clean_s) as session_best_s,
        min(started_at) filter (where compound in ('INTERMEDIATE', 'WET')) as wet_from
    from practice_laps
    group by all
),

run_laps as (
    select
        *,
        abs(clean_s / median(clean_s) over run - 1) <= pace_band() as is_steady,
        clean_s / min(clean_s) over run - 1 <= pace_band() as is_push
    from practice_laps
    window run as (partition by session_key, driver_number, stint_number, pit_exits)
),

-- A long run counts its steady laps, and any other run its push laps.
runs as (
    select
        session_key, driver_number, stint_number, compound,
        min(lap_number) as first_lap,
        max(lap_number) as last_lap,
        min(started_at) as started_at,
        max(started_at) as last_lap_started_at,
        min(tyre_age_laps) as tyre_age_at_start_laps,
        bool_or(is_tyre_data_doubtful) as is_tyre_data_doubtful,
        list(clean_s::decimal(18, 3)) filter (where is_steady) as steady_laps,
        list(clean_s::decimal(18, 3)) filter (where is_push) as push_laps,
        max(lap_number) filter (where is_steady) - min(lap_number) filter (where is_steady) + 1 as steady_span
    from run_laps
    group by session_key, driver_number, stint_number, compound, pit_exits
),

timed_runs as (
    select
        *,
        case
            when len(steady_laps) >= greatest(least_long_run_laps(), least_steady_share() * steady_span) then 'long'
            when list_min(push_laps) <= qualifying_ratio() * session_best_s then 'qualifying'
            else 'other'
        end as run_kind,
        if(run_kind = 'long', steady_laps, coalesce(push_laps, [])) as counted_laps,
        round(list_avg(counted_laps), 3) as mean_lap_s,
        list_min(counted_laps)::double as best_lap_s,
        -- Once anyone has run wet tyres the track is wet or drying, and times measure that.
        case
            when compound is null or last_lap_started_at >= wet_from then null
            when run_kind = 'long' then mean_lap_s
            when run_kind = 'qualifying' then best_lap_s
        end as pace_s
    from runs
    left join sessions using (session_key)
),

runs_with_gaps as (
    select
        *,
        row_number() over (partition by session_key, driver_number order by first_lap) as run_number,
        if(pace_s is not null, count(pace_s) over comparable, null) as compared_runs,
        if(compared_runs >= least_comparable_runs(), round(pace_s - median(pace_s) over comparable, 3), null) as gap_s
    from timed_runs
    window comparable as (
        partition by session_key, run_kind, compound
        order by started_at range between comparable_time() preceding and comparable_time() following
    )
)

select
    entries.*,
    runs_with_gaps.* exclude (session_key, driver_number),
    len(counted_laps) as laps,
    list_contains(drivers_missing_laps, driver_number) is true as is_missing_laps
from runs_with_gaps
inner join silver.session_entries as entries using (session_key, driver_number)
left join gold.session_coverage using (session_key)
