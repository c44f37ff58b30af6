-- One row for each crossing of the line, with the car's place and gaps. The order at the line needs every car.
-- Failing that the position feed is used, down to where it differs from the cars that were timed.
with arrivals as (
    select
        session_key, driver_number, lap_number,
        row_number() over at_the_line as arrival,
        if(cars_unseen is null, arrival, feed_position) as position,
        cars_unseen is null or (
            feed_position - arrival between 0 and cars_unseen
            and feed_position > coalesce(lag(feed_position) over at_the_line, 0)
            and coalesce(feed_position < lead(feed_position) over at_the_line, true)
        ) is true as is_in_order,
        (end_ms - first(end_ms) over at_the_line) / 1000 as behind_first_s,
        (end_ms - lag(end_ms) over at_the_line) / 1000 as behind_previous_s
    from line_crossings
    window at_the_line as (partition by session_key, lap_number order by end_ms, driver_number)
)

select
    session_key, driver_number, lap_number,
    if(bool_and(is_in_order) over so_far, position, null) as running_position,
    if(first(is_in_order and position = 1) over so_far, behind_first_s, null) as gap_to_leader_s,
    if(lag(position) over so_far = running_position - 1, behind_previous_s, null) as interval_s
from arrivals
window so_far as (partition by session_key, lap_number order by arrival)
