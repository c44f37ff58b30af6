with neutralisations as (
    select session_key, epoch(started_at) as start_s, coalesce(epoch(ended_at), never_s()) as end_s
    from silver.track_status
    where status <> 'yellow'
),

lines as (
    select session_key, line, count(*) as cars_running
    from (select distinct session_key, line from swaps)
    inner join starters using (session_key)
    where last_line >= line
    group by all
),

-- A place needs every car that got as far.
places as (
    select
        session_key, driver_number, line,
        if(count(*) over at_line = cars_running, row_number() over (at_line order by at_s, driver_number), null) as position
    from timed_crossings
    inner join lines using (session_key, line)
    window at_line as (partition by session_key, line)
)

select
    passer.* exclude (position),
    lap_number,
    line - line_of(lap_number, 0) as sector,
    passed_driver_number,
    passed.driver_ref as passed_driver_ref,
    passed.driver_name as passed_driver_name,
    passed.constructor_ref as passed_constructor_ref,
    places.position,
    case
        when until_s = never_s() then 'incident'
        when line - from_line > 3 then null
        -- The pit lane spans the in-lap's last sector and the out-lap's first.
        when exists (
            from silver.pit_visits as visits
            where visits.session_key = swaps.session_key
                and visits.driver_number in (swaps.driver_number, passed_driver_number)
                and line_of(visits.lap_number, 3) between from_line and line
        ) then 'pit'
        when lap_number = 1 or is_restart then 'start'
        when swing_s > trouble_s() then 'incident'
        -- Nobody may pass in a sector that is neutralised from end to end.
        when (
            select bool_or(from_s between start_s and end_s) and bool_or(until_s between start_s and end_s)
            from neutralisations
            where neutralisations.session_key = swaps.session_key
        ) then 'incident'
        else 'on_track'
    end as kind
from swaps
left join restart_laps using (session_key, lap_number)
left join places using (session_key, driver_number, line)
left join silver.session_entries as passer using (session_key, driver_number)
left join silver.session_entries as passed
    on (swaps.session_key, passed_driver_number) = (passed.session_key, passed.driver_number)
