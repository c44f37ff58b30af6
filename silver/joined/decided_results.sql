-- The one place that decides between the sources, fact by fact.
with claims as materialized (
    select
        *,
        source_rank(source) as rank,
        -- Drivers who shared a car share its place and slot, which after those years is a fault.
        if(season <= last_season_of_shared_drives(), position_order, driver_id) as car
    from silver.source_results
),

repeated_places as (
    select source, race_id, session_name, place, true as shares_place from claims where place > 0 group by all having min(car) <> max(car)
),

repeated_slots as (
    select source, race_id, session_name, slot, true as shares_slot from claims where slot > 0 and is_start is not false group by all having min(car) <> max(car)
),

-- A place or slot that a source gives to two cars counts only if no other source has one.
places as (
    select
        race_id, session_name, driver_id, drive_number,
        coalesce(voted(if(shares_place, null, place), rank), arg_min(place, rank)) as decided_place,
        -- Only F1DB has a word for the pit lane. The others list such a car at the back.
        if(bool_or(is_pit_lane_start), 0, coalesce(
            voted(if(shares_slot, null, slot), rank), arg_min(slot, rank) filter (has_wrong_slot is not true)
        )) as decided_slot,
        arg_min(source, if(has_result, rank, null)) as first_with_result
    from claims
    left join repeated_places using (source, race_id, session_name, place)
    left join repeated_slots using (source, race_id, session_name, slot)
    group by all
),

-- A source that is wrong about the place has no rank in what follows from it.
votes as (
    select
        *,
        if(place <> decided_place, null, rank) as outcome_rank,
        if(has_wrong_points, null, points) as claimed_points,
        -- Points that are not the place's on the full scale count only if no source's are, as in a race cut short.
        season >= first_season_of_plain_points() and points - coalesce(points_of_era(season, session_name, null)[place], 0)
            not between 0 and fastest_lap_point(season, session_name, place) as is_off_scale
    from claims
    left join places using (race_id, session_name, driver_id, drive_number)
),

cars as materialized (
    select
        race_id, session_name, driver_id, drive_number,
        decided_place as place,
        decided_slot as slot,
        coalesce(min(first_with_result), arg_min(source, rank)) as source,
        count(*) filter (has_result) as witnesses,
        arg_min(columns('^(season|race_(ref|name)|result_id|full_name|driver_(ref|name|code|number))$'), rank),
        arg_min(columns('^(constructor_.*|engine_.*|is_relief|is_pit_lane_start|is_fastest_lap|fastest_lap_.*)$'), rank),
        arg_min(columns('^(is_dnf|is_grand_slam|time_penalty_ms)$'), outcome_rank),
        arg_min(position_order, outcome_rank) as listed_order,
        min(outcome_rank) filter (position_order is not null) as listing_rank,
        voted(columns('^(position_text|is_start)$'), outcome_rank),
        coalesce(voted(if(is_off_scale, null, claimed_points), outcome_rank), voted(claimed_points, outcome_rank)) as points,
        voted(laps_completed, rank) as laps_completed,
        voted(if(has_wrong_time or outcome_rank is null, null, race_time_ms), timing_rank(source)) as race_time_ms,
        voted(columns('^q\d_ms$'), timing_rank(source)),
        list({rank: wording_rank(source), source: source, points: claimed_points, status: status, position_text: position_text})
            as sides
    from votes
    group by race_id, session_name, driver_id, drive_number, decided_place, decided_slot
),

leading_lists as (
    select
        race_id,
        session_name,
        source as leading_source,
        list(driver_number) as listed_numbers,
        list(place) filter (place > 0) as listed_places
    from cars
    where witnesses > 0
    group by race_id, session_name, source
    qualify row_number() over (partition by race_id, session_name order by source_rank(source)) = 1
),

-- A car that the leading source lacks is added, unless its number or place shows it to be a listed car under another name.
kept as (
    select cars.*
    from cars
    left join leading_lists using (race_id, session_name)
    where coalesce(source = leading_source, true) or witnesses > 1
        or witnesses = 1 and (list_contains(listed_numbers, driver_number) or list_contains(listed_places, place)) is not true
)

select
    *,
    witnesses > 0 as has_result,
    list_min([side for side in sides if side.status is not null and side.position_text is not distinct from position_text]).status
        as status,
    list_sort([side.source for side in sides if points_differ(side.points, points)]) as overruled_sources,
    -- A list that is pieced together from several sources is numbered afresh.
    case
        when listed_order is null then null
        when min(listing_rank) over session = max(listing_rank) over session then listed_order
        else dense_rank() over (session order by nullif(place, 0), listing_rank, listed_order)
    end as position_order
from kept
window session as (partition by race_id, session_name)
