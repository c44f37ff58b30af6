-- A stop this much slower through the lane than the race's median was a repair, a fumble or a penalty.
create macro slow_stop_s() as 5;
create macro least_cars_staying_out() as 3;
create macro least_measured_stops() as 3;
-- For about a lap after the safety car is called, every car drives to the same set time. Then they reach the queue.
create macro before_the_queue_s() as 90;

create macro is_wet_tyre(compound) as compound in ('INTERMEDIATE', 'WET');
