-- The one place that decides between the sources: each fact is what most of them say, and a tie goes by rank.
with claims as materialized (
    select
        *,
        source_rank(source) as rank,
        min(rank) filter (has_result) over (partition by race_id, session_name) as leading_rank,
        -- A place or slot that a source gives to two cars counts only if no other source has one.
        place > 0 and count(distinct if(season <= last_season_of_shared_drives(), position_order, driver_id))
            over (partition by source, race_id, session_name, place) > 1 as shares_place,
        slot > 0 and count(distinct if(season <= last_season_of_shared_drives(), position_order, driver_id))
            over (partition by source, race_id, session_name, slot) > 1 as shares_slot
    from silver.source_results
),

places as (
    select
        race_id, session_name, driver_id, drive_number,
        coalesce(voted(if(shares_place, null, place), rank), arg_min(place, rank)) as decided_place
    from claims
    group by all
),

-- A source that is wrong about the place has no say in what follows from it.
votes as (
    select *, place is null or place = decided_place as is_heard
    from claims
    left join places using (race_id, session_name, driver_id, drive_number)
),

cars as materialized (
    select
        race_id, session_name, driver_id, drive_number,
        arg_min(source, (not has_result, rank)) as source,
        min(leading_rank) as leading_rank,
        bool_or(has_result) as has_result,
        count(*) filter (has_result) as witnesses,
        arg_min(columns('^(season|race_(ref|name)|result_id|full_name|driver_(ref|name|code|number))$'), rank),
        arg_min(columns('^(constructor_.*|engine_.*|is_relief|is_pit_lane_start|is_fastest_lap|fastest_lap_.*)$'), rank),
        min(decided_place) as place,
        voted(if(is_heard, {position_text: position_text, is_start: is_start}, null), rank) as outcome,
        arg_min(columns('^(is_dnf|is_grand_slam|time_penalty_ms)$'), rank) filter (is_heard),
        min((rank, position_order)) filter (is_heard and position_order is not null) as listing,
        list((wording_rank(source), status, position_text)) filter (status is not null) as statuses,
        list((source, points)) filter (has_wrong_points is not true) as claimed_points,
        voted(if(is_heard and has_wrong_points is not true, points, null), rank) as points,
        voted(if(is_heard and has_wrong_time is not true, race_time_ms, null), timing_rank(source)) as race_time_ms,
        voted(columns('^q\d_ms$'), timing_rank(source)),
        voted(laps_completed, rank) as laps_completed,
        -- The others have no word for the pit lane, and list such a car at the back.
        if(bool_or(is_pit_lane_start), 0, coalesce(
            voted(if(shares_slot, null, slot), rank), arg_min(slot, rank) filter (has_wrong_slot is not true)
        )) as slot
    from votes
    group by race_id, session_name, driver_id, drive_number
),

-- A car that the leading source lacks is added, unless its number or place shows it to be a listed car under another name.
kept as (
    select *, source_rank(source) > leading_rank as is_added
    from cars
    window
        same_number as (partition by race_id, session_name, driver_number),
        same_place as (partition by race_id, session_name, place)
    qualify is_added is not true or witnesses > 1 or has_result
        and (driver_number is null or bool_and(is_added) over same_number)
        and (place = 0 or bool_and(is_added) over same_place)
)

select
    *,
    outcome.position_text,
    outcome.is_start,
    list_min([said for said in statuses if said[3] is not distinct from outcome.position_text])[2] as status,
    list_sort([said[1] for said in claimed_points if points_differ(said[2], points)]) as overruled_sources,
    -- A list that is pieced together from several sources is numbered afresh.
    case
        when listing is null then null
        when min(listing[1]) over session = max(listing[1]) over session then listing[2]
        else dense_rank() over (session order by nullif(place, 0), listing)
    end as position_order
from kept
window session as (partition by race_id, session_name)
