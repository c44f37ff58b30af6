-- Race control says, for example, "FIA STEWARDS: 5 SECOND TIME PENALTY FOR CAR 1 (VER) - CAUSING A COLLISION".
-- From 2025 it repeats that after "PENALTY SERVED - ". From 2026 a "10 SECOND STOP/GO" is a "STOP-AND-GO".
create macro penalty_messages() as table
select
    session_key, message_id, lap_number, date,
    parts.car::int as driver_number,
    case
        when regexp_matches(parts.ruling, 'STOP.{1,5}GO') then 'stop_go'
        when regexp_matches(parts.ruling, 'DRIVE.THROUGH') then 'drive_through'
        when regexp_matches(parts.ruling, '\d SECOND') then 'time'
        when contains(parts.ruling, 'GRID') then 'grid'
        when contains(parts.ruling, 'BLACK FLAG') then 'disqualification'
        when contains(parts.ruling, 'REPRIMAND') then 'reprimand'
        else 'other'
    end as kind,
    coalesce(try_cast(regexp_extract(parts.ruling, '(\d+) SECOND', 1) as double), if(kind = 'stop_go', 10, null)) as penalty_s,
    -- The reason can end with the time of the offence.
    nullif(lower(trim(regexp_replace(parts.reason, '\(\d+:\d+:\d+\)', ''))), '') as reason,
    contains(parts.ruling, 'PENALTY SERVED') as is_served_notice
from (
    select *, regexp_extract(
        message, '^(.*(?:PENALTY|BLACK FLAG|REPRIMAND.*)) FOR CAR (\d{1,3})[^-]*-?(.*)', ['ruling', 'car', 'reason']
    ) as parts
    from silver.cleaned_race_control
    where contains(message, ' FOR CAR ')
)
where parts.car <> '';
