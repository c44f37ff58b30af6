-- One row for each car that started, with how far it got.
select
    session_key, driver_number,
    coalesce(grid_position, if(is_pit_lane_start, pit_lane_slot(), null)) as slot,
    -- A disqualified car can be credited with no laps, however many it drove.
    if(is_dsq, null, line_of(laps_completed, 3)) as credited_line,
    coalesce(max(line), 0) >= credited_line as is_timed_to_its_end,
    -- A car with neither laps nor a result may have run to the finish.
    coalesce(greatest(max(line), credited_line), line_of(most_laps(), 3)) as last_line
from silver.session_entries
left join timed_crossings using (session_key, driver_number)
where session_kind = 'race' and is_dns is not true
group by session_key, driver_number, slot, credited_line
