-- Times in the lane that stand in for a missing one: to place a visit, and to find its out-lap.
create macro typical_lane_s() as 20;
create macro slow_lane_s() as 30;
-- How far the clocks of pit rows and laps may differ.
create macro clock_slack_s() as 10;
-- What a stop costs against the field, over its in-lap and out-lap.
create macro least_stop_loss_s() as 10;
-- What halting adds to the time in the lane.
create macro least_standstill_s() as 2.5;
-- What a stop-and-go adds to the time of a usual stop.
create macro least_stop_go_s() as 5;
create macro least_red_flag_wait_s() as 60;
create macro garage_s() as 120;
create macro least_convoy_cars() as 5;
-- The most that queueing behind the safety car adds to the field's median passage.
create macro queue_s() as 10;
-- A spare set with more laps than this is seldom fitted.
create macro oldest_spare_set_laps() as 7;
create macro shortest_lane_s() as 5;
create macro shortest_stop_s() as 1;

create macro is_possible_lane(lane_s) as lane_s >= shortest_lane_s();
create macro is_possible_stop(stop_s, lane_s) as
    stop_s >= shortest_stop_s() and (stop_s > lane_s and is_possible_lane(lane_s)) is not true;
