-- One row for each penalty that race control gave, with the visit to the pits that served it.
with messages as materialized (
    from penalty_messages()
),

visits as (
    select
        session_key, driver_number, lap_number, stop_duration_s,
        if(visit_kind = 'stop', 'time', visit_kind) as serves,
        coalesce(epoch(visits.ended_at) - lane_duration_s, epoch(in_laps.ended_at)) as entry_s
    from silver.pit_visits as visits
    left join silver.lap_timeline as in_laps using (session_key, driver_number, lap_number)
    -- Only a time penalty can be served while the race is neutralised.
    where visit_kind = 'stop' or track_status is null
),

first_chances as (
    select session_key, message_id, min(visits.lap_number) as served_lap
    from messages
    inner join visits using (session_key, driver_number)
    where serves = kind
        and coalesce(entry_s > epoch(date), visits.lap_number >= messages.lap_number)
        and coalesce(stop_duration_s >= penalty_s, true)
    group by all
),

notices as (
    select session_key, driver_number, kind, max(date) as last_served_at from messages where is_served_notice group by all
)

select
    * rename (date as given_at),
    served_lap is not null or (last_served_at > date) is true as is_served,
    -- What it adds to the race time if it is not served.
    if(is_served, null, case kind when 'time' then penalty_s when 'drive_through' then 20 when 'stop_go' then 30 end) as owed_s
from messages
left join first_chances using (session_key, message_id)
left join notices using (session_key, driver_number, kind)
where not is_served_notice
