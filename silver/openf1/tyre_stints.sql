with stated as (
    select
        * replace (if(compound like '%UNKNOWN', null, compound) as compound),
        coalesce(lap_start, lag(lap_end) over driver + 1, if(stint_number = 1, 1, null)) as stated_start
    from silver.cleaned_stints
    window driver as (partition by session_key, driver_number order by stint_number)
),

reach as (
    select session_key, driver_number, min(season) as season, min(meeting_key) as meeting_key, max(lap_number) as last_lap
    from (
        select season, meeting_key, session_key, driver_number, lap_number from silver.lap_timeline
        union all
        select season, meeting_key, session_key, driver_number, lap_end from stated
        anti join silver.lap_timeline using (session_key, driver_number)
    )
    group by session_key, driver_number
),

-- Tyres can change only between runs, which begin at the start and after each halt in the pits.
runs as (
    select session_key, driver_number, lap_number + 1 as first_lap, visit_kind = 'stop' as follows_stop
    from silver.pit_visits
    where visit_kind <> 'drive_through'
    union all
    select session_key, driver_number, 1, false from reach
),

near_runs as (
    select session_key, driver_number, stint_number, first_lap, first_lap - stated_start as shift
    from stated
    inner join runs using (session_key, driver_number)
    where stint_number > 1 and first_lap > 1 and abs(first_lap - stated_start) <= 1
),

-- A stint is said to start on the in-lap, the out-lap or the lap after, but in the same way throughout a session.
conventions as (
    select session_key, arg_max(shift, (stints, -abs(shift), shift)) as usual_shift
    from (select session_key, shift, count(*) as stints from near_runs group by all)
    group by session_key
),

confirmed as (
    select session_key, driver_number, stint_number, arg_min(first_lap, (abs(shift - usual_shift), shift)) as first_lap
    from near_runs
    inner join conventions using (session_key)
    group by all
),

-- A stint that starts in mid-run was reported late, so it moves back to the start of that run.
aligned as (
    select
        stated.*,
        stint_number = 1 or confirmed.first_lap is not null as is_confirmed,
        coalesce(max(confirmed.first_lap), max(runs.first_lap)) as aligned_start,
        lap_end + least(coalesce(usual_shift, 0), 0) as stated_end
    from stated
    left join confirmed using (session_key, driver_number, stint_number)
    left join conventions using (session_key)
    inner join runs
        on (stated.session_key, stated.driver_number) = (runs.session_key, runs.driver_number)
        and runs.first_lap <= stated_start
    group by all
),

chosen as (
    select
        *,
        not is_confirmed or min(compound) over rivals <> max(compound) over rivals as is_contested,
        max(stated_end) over rivals as covered_to
    from aligned
    window rivals as (partition by session_key, driver_number, aligned_start)
    qualify row_number() over (rivals order by is_confirmed desc, if(is_confirmed, -stint_number, stint_number)) = 1
),

-- A run that no stint starts continues the stint that spans it, or else is a stint on unknown tyres.
assigned as (
    select
        runs.*,
        if(runs.first_lap <= greatest(aligned_start, coalesce(covered_to, 9999)), aligned_start, null) as known_start,
        chosen.compound,
        chosen.tyre_age_at_start_laps,
        chosen.is_contested
    from runs
    asof left join chosen
        on runs.session_key = chosen.session_key
        and runs.driver_number = chosen.driver_number
        and runs.first_lap >= chosen.aligned_start
),

stints as (
    select
        session_key,
        driver_number,
        coalesce(known_start, assigned.first_lap) as stint_start,
        max(compound) filter (where known_start is not null) as compound,
        max(tyre_age_at_start_laps) filter (where known_start is not null) as tyre_age_at_start_laps,
        count(known_start) filter (where is_contested or (follows_stop and first_lap > known_start)) > 0
            as is_tyre_data_doubtful
    from assigned
    group by all
)

select
    stints.*,
    reach.season,
    reach.meeting_key,
    row_number() over driver as stint_number,
    stint_start as first_lap,
    coalesce(lead(stint_start) over driver - 1, reach.last_lap) as last_lap
from stints
inner join reach using (session_key, driver_number)
where stint_start <= reach.last_lap
window driver as (partition by session_key, driver_number order by stint_start)
