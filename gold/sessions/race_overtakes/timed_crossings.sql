-- One row for each time that a car was timed at a line.
with laps as (
    select
        session_key, driver_number, lap_number,
        -- Places change at every corner after a standing start, so only the order at the end of that lap counts.
        if(lap_number = 1 or is_restart or is_mistimed_lap or has_sector_mismatch, [], [sector_1_s, sector_2_s, sector_3_s])
            as sectors_s,
        if(lap_number > 1, epoch(started_at), null) as start_s,
        epoch(ended_at) as end_s,
        -- The first sector is the least sure, so lines are counted back from the lap's end if it has one.
        coalesce(end_s - sectors_s[3], start_s + sectors_s[1] + sectors_s[2]) as second_line_s,
        coalesce(second_line_s - sectors_s[2], start_s + sectors_s[1]) as first_line_s
    from silver.enriched_laps
    left join restart_laps using (session_key, lap_number)
    where session_kind = 'race' and not is_phantom_lap
)

-- A lap's start stands in for the end of a missing lap before it.
select
    session_key, driver_number,
    line_of(lap_number, sector) as line,
    min([start_s, first_line_s, second_line_s, end_s][sector + 1]) as at_s
from laps
cross join range(4) as sectors (sector)
group by all
having at_s is not null
