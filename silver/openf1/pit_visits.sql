with entries as materialized (
    select
        session_key, driver_number,
        session_kind = 'race' as is_race,
        if(is_dsq, null, laps_completed + coalesce(is_dnf, false)::int) as last_lap
    from silver.session_entries
),

laps as materialized (
    select
        season, meeting_key, session_key, driver_number, lap_number, is_pit_out_lap,
        epoch(started_at) as start_s,
        if(session_kind = 'race', lap_duration_s - median(lap_duration_s) over (partition by session_key, lap_number), null)
            as lost_s
    from silver.lap_timeline
    where not is_phantom_lap
),

-- Of laps that share a start, only the last can have begun then.
lap_starts as (
    select session_key, driver_number, start_s, max(lap_number) as lap_number from laps where start_s is not null group by all
),

-- A passage is dated at its exit, and the out-lap begins inside the lane. That is surer than its lap number.
passages as (
    select
        pit.season, pit.meeting_key, pit.session_key, pit.driver_number, passage_id,
        if(is_possible_lane(lane_duration_s), lane_duration_s, null) as lane_duration_s,
        if(is_possible_stop(stop_duration_s, lane_duration_s), stop_duration_s, null) as stop_duration_s,
        epoch(pit.date) as exit_s,
        case
            when laps.start_s >= exit_s - if(is_possible_lane(lane_duration_s), lane_duration_s, slow_lane_s()) - clock_slack_s() then laps.lap_number
            when is_race then pit.lap_number + 1
        end as out_lap
    from silver.cleaned_pit as pit
    left join entries using (session_key, driver_number)
    asof left join lap_starts as laps
        on pit.session_key = laps.session_key
        and pit.driver_number = laps.driver_number
        and coalesce(epoch(pit.date), 0) + clock_slack_s() >= laps.start_s
),

-- In a race, a lap that two stints share is the in-lap.
tyre_changes as (
    select
        season, meeting_key, session_key, driver_number,
        lap_start + coalesce(lag(lap_end) over car >= lap_start and is_race, false)::int as out_lap,
        compound <> lag(compound) over car as is_new_compound,
        -- The age that a set is carried on with, when the stint only continues the one before.
        if(not is_new_compound and tyre_age_at_start_laps - lap_start - lag(tyre_age_at_start_laps - lap_start) over car in (0, 1),
            tyre_age_at_start_laps, null) as carried_age
    from silver.cleaned_stints
    left join entries using (session_key, driver_number)
    window car as (partition by session_key, driver_number order by stint_number)
    qualify stint_number > 1
),

clues as (
    select *, 'pit row' as clue from passages
    union all by name
    select *, 'stint' as clue from tyre_changes
    union all by name
    select
        season, meeting_key, session_key, driver_number, lap_number as out_lap, start_s,
        if(is_pit_out_lap, 'pit-out mark', 'lap') as clue,
        lost_s + if(lap_number = 2, 0, lag(lost_s) over (partition by session_key, driver_number order by lap_number))
            as lost_s
    from laps
),

out_laps as (
    select
        session_key, driver_number, out_lap,
        min(season) as season,
        min(meeting_key) as meeting_key,
        arg_min(
            { exit_s: exit_s, lane_s: lane_duration_s, stop_s: stop_duration_s },
            (stop_duration_s is null, -lane_duration_s, passage_id)
        ) filter (where clue = 'pit row') as passage,
        max(start_s) as start_s,
        max(lost_s) as lost_s,
        bool_or(is_new_compound) as is_new_compound,
        max(carried_age) as carried_age,
        count(*) filter (where clue = 'stint') as changes_stated,
        bool_or(clue in ('lap', 'pit-out mark')) as is_held,
        list_sort(list(distinct clue) filter (where clue in ('pit row', 'pit-out mark'))) as sightings
    from clues
    where out_lap > 1
    group by session_key, driver_number, out_lap
),

-- The feed also invents stints, so a new stint alone is believed only if a visit is lacking and the laps do not deny it.
visits as (
    select
        season, meeting_key, session_key, driver_number, out_lap, is_race,
        passage.exit_s as exit_s,
        passage.lane_s as lane_duration_s,
        passage.stop_s as stop_duration_s,
        coalesce(passage.exit_s, start_s) as out_s,
        out_s - coalesce(passage.lane_s, typical_lane_s()) as in_s,
        coalesce(sightings, ['stint']) as evidence,
        -- A session can start every stint a lap before or after its visit.
        coalesce(
            if(changes_stated > 0, coalesce(is_new_compound, false), bool_or(is_new_compound) over nearby), false
        ) as has_new_compound,
        carried_age
    from (from out_laps where sightings is not null or changes_stated > 0)
    left join entries using (session_key, driver_number)
    window
        car as (partition by session_key, driver_number),
        nearby as (car order by out_lap range between 1 preceding and 1 following)
    qualify sightings is not null or (
        changes_stated > 0
        and count(sightings) over nearby = 0
        and sum(changes_stated) over car > count(sightings) over car
        and coalesce(out_lap <= last_lap, true)
        and (
            lost_s >= least_stop_loss_s()
            -- The feed's commonest invention is a stint from lap 2.
            or (not is_held and out_lap > 2)
            or count(sightings) over (partition by session_key) = 0
        )
    )
),

routes as (
    select
        session_key,
        contains(message, 'THROUGH THE PIT LANE') as is_through_lane,
        epoch(date) as from_s,
        lap_number as from_lap,
        lead(epoch(date)) over in_order as until_s,
        lead(lap_number) over in_order as until_lap
    from silver.cleaned_race_control
    where regexp_matches(
        message,
        '^((ALL CARS .*)?(SAFETY CAR|SC) .*(THROUGH THE PIT LANE|START/FINISH STRAIGHT|IN THIS LAP)|TRACK CLEAR|RED FLAG)'
    )
    window in_order as (partition by session_key order by date, message, message_id)
),

periods as (
    select session_key, status, epoch(started_at) as from_s, epoch(ended_at) as until_s, first_lap, last_lap
    from silver.track_status
    where status <> 'yellow'
    union all
    select session_key, 'through_lane', from_s, until_s, from_lap, until_lap - 1 from routes where is_through_lane
),

-- Status at the pit entry, except that a red flag counts if it flew at any time during the visit.
with_status as (
    select
        visits.*,
        min(status) filter (where status <> 'through_lane') as track_status,
        coalesce(bool_or(status = 'through_lane'), false) as is_announced
    from visits
    left join periods
        on visits.session_key = periods.session_key
        and coalesce(
            from_s <= if(status = 'red_flag', out_s, in_s) and in_s <= coalesce(until_s, 'infinity'),
            out_lap - 1 between first_lap and coalesce(last_lap, out_lap)
        )
    group by all
),

compared as (
    select
        *,
        if(lane_duration_s < garage_s(), lane_duration_s, null) as brief_s,
        coalesce(
            median(brief_s) filter (where stop_duration_s is not null) over session,
            -- Either kind can be few and slow, with repairs or penalties among them.
            least(
                median(brief_s) filter (where has_new_compound and not is_announced) over session,
                median(brief_s) filter (where track_status is null) over session
            ),
            median(brief_s) filter (where not is_announced) over session
        ) as usual_lane_s,
        coalesce(stop_duration_s is null and lane_duration_s < usual_lane_s - least_standstill_s(), false) as is_too_quick
    from with_status
    window session as (partition by session_key)
),

-- Without race control's word, the field is seen to follow the safety car through by the many that did not halt.
convoys as (
    select
        *,
        track_status in ('safety_car', 'slow_field')
            and (is_announced or count(*) filter (where is_too_quick) over lap >= least_convoy_cars()) as is_in_convoy,
        coalesce(lane_duration_s > median(lane_duration_s) over lap + queue_s(), false) as is_held_up
    from compared
    window lap as (partition by session_key, out_lap)
),

-- A penalty in the lane is served at the next visit under green that fits it and brings no other compound.
penalty_visits as (
    select session_key, driver_number, served_out_lap as out_lap, min(kind) as penalty_kind
    from (
        select session_key, driver_number, kind, min(out_lap) as served_out_lap
        from penalty_messages() as given
        inner join compared using (session_key, driver_number)
        where kind in ('stop_go', 'drive_through') and not is_served_notice
            and track_status is null and not has_new_compound
            and coalesce(in_s > epoch(given.date), out_lap > given.lap_number)
            and (lane_duration_s is null or if(kind = 'stop_go', lane_duration_s > usual_lane_s + least_stop_go_s(), is_too_quick))
        group by session_key, driver_number, kind, message_id
    )
    group by all
)

select
    *,
    out_lap - 1 as lap_number,
    to_timestamp(exit_s) as ended_at,
    case
        when track_status = 'red_flag' and coalesce(lane_duration_s >= least_red_flag_wait_s(), true) then 'red_flag'
        when lane_duration_s >= garage_s() or not is_race then 'garage'
        when penalty_kind is not null then penalty_kind
        when stop_duration_s is not null then 'stop'
        -- The car did not halt, or its stint only carries on a set too old to have been fitted now.
        when is_too_quick or (lane_duration_s is null and carried_age > oldest_spare_set_laps()) then 'drive_through'
        -- The queue can make a passage as slow as a stop, so only the tyres tell.
        when is_in_convoy and not has_new_compound and (carried_age is not null or not is_held_up) then 'drive_through'
        else 'stop'
    end as visit_kind
from convoys
left join penalty_visits using (session_key, driver_number, out_lap)
