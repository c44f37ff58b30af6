-- One row for each time that two cars reach a line in the other order than the last line that timed both.
with crossings as materialized (
    select session_key, driver_number, line, at_s from timed_crossings
    union all
    select session_key, driver_number, 0, slot from starters where slot is not null
    union all
    -- Whoever reaches the line after a car's last has passed it.
    select session_key, driver_number, greatest(last_line + 1, 3), never_s() from starters where is_timed_to_its_end
),

-- Cars that are side by side in mid-lap keep their order. At the lap's end it is that of the lap chart.
gaps as (
    select
        session_key, line,
        car.driver_number as car_number,
        other.driver_number as other_number,
        other.at_s - car.at_s as lead_s,
        greatest(car.at_s, other.at_s) as at_s
    from crossings as car
    inner join crossings as other using (session_key, line)
    where car.driver_number < other.driver_number and abs(lead_s) > if(line % 3 = 0, 0, side_by_side_s())
)

select
    session_key, line,
    lap_of(line) as lap_number,
    if(lead_s > 0, car_number, other_number) as driver_number,
    if(lead_s > 0, other_number, car_number) as passed_driver_number,
    lag(line) over pair as from_line,
    lag(at_s) over pair as from_s,
    at_s as until_s,
    abs(lead_s - lag(lead_s) over pair) as swing_s
from gaps
window pair as (partition by session_key, car_number, other_number order by line)
qualify lead_s * lag(lead_s) over pair < 0
