with messages as (
    select
        control.*,
        sessions.session_kind = 'race' as is_race,
        sessions.utc_offset_s,
        epoch(control.date) as at_s,
        -- Race control's wording changed in 2026, and both are read.
        -- Anchored, because CHEQUERED FLAG contains RED FLAG and stewards' notes mention the safety car.
        case
            when regexp_matches(message, '^(VIRTUAL SAFETY CAR|VSC) DEPLOYED') then 'virtual_safety_car'
            when message like 'SAFETY CAR DEPLOYED%' then 'safety_car'
            when flag = 'RED' or regexp_matches(message, '^RED FLAG($| - [A-Z]+ SUSPENDED)') then 'red_flag'
            when regexp_matches(message, '^((VIRTUAL SAFETY CAR|VSC) ENDING|SAFETY CAR IN THIS LAP)') then 'ending'
            when message = 'TRACK CLEAR' or (flag = 'CLEAR' and scope = 'Track') then 'clear'
            when flag = 'GREEN' or message = 'SESSION STARTED' then 'green'
            when flag = 'CHEQUERED' then 'chequered'
            when regexp_matches(message, '^RACE WILL RESUME AT ?\d\d?:\d\d') then 'notice'
            when regexp_matches(message, '^(SAFETY CAR WILL ENTER PITS|(STANDING|ROLLING) START)') then 'procedure'
            when flag in ('YELLOW', 'DOUBLE YELLOW') then 'yellow'
            when flag = 'CLEAR' then 'sector_clear'
        end as event
    from silver.cleaned_race_control as control
    left join silver.cleaned_sessions as sessions using (session_key)
    where control.date is not null and event is not null
),

race_laps as (
    select
        season,
        meeting_key,
        session_key,
        lap_number,
        epoch(min(started_at)) as start_s,
        epoch(min(ended_at)) as end_s,
        if(count(lap_duration_s) >= least_status_cars(), quantile_disc(lap_duration_s, quick_share()), null) as quick_s,
        quick_s / median(quick_s) over (partition by session_key) as slowness
    from silver.lap_timeline
    where session_kind = 'race' and not is_phantom_lap
    group by season, meeting_key, session_key, lap_number
),

deployments as (
    select *
    from messages
    where event in ('safety_car', 'virtual_safety_car', 'red_flag', 'ending', 'clear', 'green')
    -- A message that is merely repeated starts nothing new.
    qualify event is distinct from lag(event) over (partition by session_key order by at_s, event, message_id)
),

openings as (
    select *, lead(at_s, 1, 'infinity'::double) over (partition by session_key order by at_s, event, message_id) as next_s
    from deployments
    where event in ('safety_car', 'virtual_safety_car', 'red_flag')
),

-- What race control said between each opening and the next.
followed as (
    select
        openings.*,
        min(later.at_s) filter (where later.event = 'clear') as clear_s,
        min(later.at_s) filter (where later.event = 'ending') as ending_s,
        min(later.at_s) filter (where later.event = 'green') as green_s,
        min(later.at_s) filter (where later.event = 'chequered') as chequered_s,
        max(later.at_s) filter (where later.event = 'procedure') as procedure_s,
        -- The notice gives a local clock time, which is taken to be the nearest such time.
        arg_max(
            later.at_s - day_s() / 2 + ((
                epoch(try_cast(regexp_extract(later.message, '\d\d?:\d\d') as time))
                - openings.utc_offset_s - later.at_s + day_s() / 2
            ) % day_s() + day_s()) % day_s(),
            (later.at_s, later.message)
        ) filter (where later.event = 'notice') as notice_s
    from openings
    left join messages as later
        on openings.session_key = later.session_key and later.at_s > openings.at_s and later.at_s <= openings.next_s
    group by all
),

measured as (
    select
        followed.*,
        min(laps.start_s) filter (where laps.start_s > ending_s) as line_s,
        min(laps.start_s) filter (where laps.start_s > at_s and laps.slowness < racing_ratio()) as racing_s
    from followed
    left join race_laps as laps using (session_key)
    group by all
),

announced as (
    select
        *,
        nullif(least(next_s, case event
            -- TRACK CLEAR can come long before a restart, so it does not end a red flag.
            when 'red_flag' then coalesce(green_s, notice_s, procedure_s, racing_s, chequered_s)
            when 'safety_car' then coalesce(clear_s, line_s, ending_s, racing_s)
            else coalesce(clear_s, ending_s + virtual_ending_s(), racing_s)
        end), 'infinity'::double) as end_s
    from measured
),

race_bounds as (
    select
        session_key,
        max(at_s) filter (where flag = 'GREEN' and lap_number <= 1) as lights_out_s,
        max(at_s) filter (where event = 'chequered') as chequered_s
    from messages
    where is_race
    group by session_key
),

-- No message deploys the safety car that leads the field after a red flag, or at a start behind it.
escorts as (
    select season, meeting_key, session_key, end_s as start_s, greatest(end_s + shortest_escort_s(), procedure_s) as until_s, next_s
    from announced
    inner join (select session_key, lights_out_s from race_bounds) using (session_key)
    where event = 'red_flag' and end_s < next_s and end_s in (green_s, notice_s, procedure_s)
        and end_s > coalesce(lights_out_s, 0) + status_slack_s()
    union all
    select season, meeting_key, session_key, lights_out_s, max(messages.at_s), 'infinity'::double
    from race_bounds
    inner join messages using (session_key)
    where messages.event = 'procedure' and messages.at_s > lights_out_s and not exists (
        from openings
        where openings.session_key = messages.session_key and openings.at_s between lights_out_s and messages.at_s
    )
    group by all
),

yellow_changes as (
    select
        *,
        min(if(event = 'sector_clear', at_s, null)) over (
            partition by session_key, sector order by at_s, event desc, message_id rows between current row and unbounded following
        ) as clear_s,
        lag(event) over (partition by session_key, sector order by at_s, event desc, message_id) as previous_event,
        lag(at_s) over (partition by session_key, sector order by at_s, event desc, message_id) as previous_s
    from messages
    where event in ('yellow', 'sector_clear')
),

signalled as (
    select
        season, meeting_key, session_key, event as status, null::int as sector,
        at_s as start_s, end_s, true as is_announced
    from announced
    union all
    select
        escorts.season, escorts.meeting_key, session_key, 'safety_car', null, escorts.start_s,
        least(next_s, coalesce(min(laps.start_s) filter (where laps.start_s > until_s), until_s)), false
    from escorts
    left join race_laps as laps using (session_key)
    group by escorts.season, escorts.meeting_key, session_key, escorts.start_s, next_s, until_s
    union all
    -- The feed loses some CLEAR messages, so a yellow that none clears in time is given the usual length.
    select season, meeting_key, session_key, 'yellow', sector, at_s,
        if(clear_s <= at_s + longest_yellow_s(), clear_s, at_s + usual_yellow_s()), true
    from yellow_changes
    where event = 'yellow' and (previous_event is distinct from 'yellow' or at_s > previous_s + longest_yellow_s())
),

-- The leader's lap comes from the laps' own times, or else from race control's count.
lap_marks as (
    select session_key, start_s as at_s, lap_number, status_slack_s() / 2 as margin_s from race_laps where start_s is not null
    union all
    select session_key, at_s, lap_number, 0 from messages
    where is_race and lap_number > 0 and not exists (
        from race_laps as laps
        where laps.session_key = messages.session_key
            and at_s between laps.start_s - status_slack_s() and coalesce(laps.end_s, laps.start_s + typical_lap_s())
    )
),

numbered as (
    select
        signalled.*,
        max(marks.lap_number) filter (where marks.at_s <= start_s) as lap_at_start,
        max(marks.lap_number) filter (where marks.at_s <= coalesce(end_s, 'infinity'::double) - marks.margin_s) as last_lap,
        if(last_lap is not null, coalesce(lap_at_start, 1), null) as first_lap
    from signalled
    left join race_bounds as race using (session_key)
    left join lap_marks as marks
        on signalled.session_key = marks.session_key
        and coalesce(end_s > race.lights_out_s + status_slack_s(), true) and coalesce(start_s < race.chequered_s, true)
    group by signalled.season, signalled.meeting_key, signalled.session_key, status, sector, start_s, end_s, is_announced
),

-- Even the quicker cars are far off the race's usual pace, and no message explains it.
slow_laps as (
    select *, lap_number - row_number() over (partition by session_key order by lap_number) as run
    from race_laps
    where slowness >= slow_field_ratio() and not exists (
        from numbered
        where numbered.session_key = race_laps.session_key and status <> 'yellow'
            and race_laps.lap_number between first_lap - 1 and last_lap
    )
),

periods as (
    from numbered
    union all by name
    select
        season, meeting_key, session_key, 'slow_field' as status, false as is_announced,
        min(start_s) as start_s, max(end_s) as end_s, min(lap_number) as first_lap, max(lap_number) as last_lap
    from slow_laps
    group by season, meeting_key, session_key, run
)

select
    *,
    row_number() over (partition by session_key order by start_s, first_lap, status, sector, end_s, is_announced)
        as period_number,
    to_timestamp(start_s) as started_at,
    to_timestamp(end_s) as ended_at
from periods
