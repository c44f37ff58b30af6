with laps as (
    select *, epoch(started_at) as start_s from silver.lap_timeline
),

passages as (
    select pit.*, epoch(pit.date) as exit_s, sessions.session_kind = 'race' as is_race
    from silver.cleaned_pit as pit
    left join silver.cleaned_sessions as sessions using (session_key)
),

-- A passage is dated at its exit, and the out-lap begins inside the lane. That is surer than its lap number.
matched as (
    select
        passages.*,
        case
            when laps.start_s >= exit_s - coalesce(lane_duration_s, 30) - 10 then laps.lap_number
            when is_race then passages.lap_number + 1
        end as out_lap
    from passages
    asof left join (from laps where start_s is not null) as laps
        on passages.session_key = laps.session_key
        and passages.driver_number = laps.driver_number
        and coalesce(passages.exit_s, 0) + 10 >= laps.start_s
),

timed as (
    select season, meeting_key, session_key, driver_number, out_lap, exit_s, lane_duration_s, stop_duration_s
    from matched
    where out_lap > 1
    qualify row_number() over (
        partition by session_key, driver_number, out_lap order by stop_duration_s is null, lane_duration_s desc, passage_id
    ) = 1
),

observed as (
    select *, 'pit row' as evidence from timed
    union all by name
    select season, meeting_key, session_key, driver_number, lap_number as out_lap, 'pit-out mark' as evidence
    from laps
    where is_pit_out_lap and lap_number > 1
),

tyre_changes as (
    select
        season, meeting_key, session_key, driver_number,
        -- In a race, a lap that two stints share is the in-lap.
        lap_start + coalesce(lag(lap_end) over driver >= lap_start and session_kind = 'race', false)::int as out_lap,
        count(*) over (partition by session_key, driver_number) - 1 as changes_stated
    from silver.cleaned_stints as stints
    left join (select session_key, session_kind from silver.cleaned_sessions) using (session_key)
    window driver as (partition by session_key, driver_number order by stint_number)
    qualify stint_number > 1 and out_lap > 1
),

losses as (
    select
        session_key, driver_number, lap_number,
        lap_duration_s - median(lap_duration_s) over (partition by session_key, lap_number) as lost_s
    from laps
    where session_kind = 'race'
),

-- The feed also invents stints, so a new stint alone is believed only if a visit is lacking and the laps agree.
implied as (
    select changes.* exclude (changes_stated), 'stint' as evidence
    from tyre_changes as changes
    left join losses as lap_in
        on (changes.session_key, changes.driver_number, changes.out_lap - 1)
            = (lap_in.session_key, lap_in.driver_number, lap_in.lap_number)
    left join losses as lap_out
        on (changes.session_key, changes.driver_number, changes.out_lap)
            = (lap_out.session_key, lap_out.driver_number, lap_out.lap_number)
    where not exists (
        from observed
        where (observed.session_key, observed.driver_number) = (changes.session_key, changes.driver_number)
            and observed.out_lap between changes.out_lap - 1 and changes.out_lap + 1
    ) and changes_stated > (
        select count(distinct observed.out_lap) from observed
        where (observed.session_key, observed.driver_number) = (changes.session_key, changes.driver_number)
    ) and (
        changes.session_key not in (select session_key from observed)
        or if(out_lap = 2, 0, lap_in.lost_s) + lap_out.lost_s >= 10
        or (lap_out.lap_number is null and changes.session_key in (select session_key from losses))
    )
),

visits as (
    select
        session_key, driver_number, out_lap,
        min(season) as season,
        min(meeting_key) as meeting_key,
        max(exit_s) as exit_s,
        max(lane_duration_s) as lane_duration_s,
        max(stop_duration_s) as stop_duration_s,
        list_sort(list(distinct evidence)) as evidence
    from (from observed union all by name from implied)
    group by session_key, driver_number, out_lap
),

located as (
    select
        visits.*,
        sessions.session_kind,
        coalesce(visits.exit_s, laps.start_s) as out_s,
        out_s - coalesce(visits.lane_duration_s, 20) as in_s
    from visits
    left join silver.cleaned_sessions as sessions using (session_key)
    left join laps
        on (visits.session_key, visits.driver_number, visits.out_lap)
            = (laps.session_key, laps.driver_number, laps.lap_number)
),

-- Status at the pit entry, except that a red flag counts if it flew at any time during the visit.
with_status as (
    select
        located.*,
        min(periods.status) as track_status
    from located
    left join (from silver.track_status where status <> 'yellow') as periods
        on located.session_key = periods.session_key
        and coalesce(
            epoch(periods.started_at) <= if(periods.status = 'red_flag', out_s, in_s)
                and in_s <= coalesce(epoch(periods.ended_at), 'infinity'),
            out_lap - 1 between periods.first_lap and periods.last_lap
        )
    group by all
),

with_norms as (
    select
        *,
        coalesce(
            median(lane_duration_s) filter (where stop_duration_s is not null or track_status is null) over session,
            median(lane_duration_s) filter (where lane_duration_s < 120) over session
        ) as usual_lane_s
    from with_status
    window session as (partition by session_key)
),

-- When the safety car leads the field through the lane, the queue can slow a passage to nearly the time of a stop.
with_margins as (
    select
        *,
        if(track_status = 'safety_car' and count(*) filter (where lane_duration_s < usual_lane_s - 2.5) over lap >= 5, 1, 2.5)
            as margin_s
    from with_norms
    window lap as (partition by session_key, out_lap)
)

select
    *,
    out_lap - 1 as lap_number,
    to_timestamp(exit_s) as ended_at,
    case
        when track_status = 'red_flag' and coalesce(lane_duration_s >= 60, true) then 'red_flag'
        when lane_duration_s >= 120 or session_kind <> 'race' then 'garage'
        when stop_duration_s is null and lane_duration_s < usual_lane_s - margin_s then 'drive_through'
        else 'stop'
    end as visit_kind
from with_margins
