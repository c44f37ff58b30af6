create macro status_slack_s() as 1;
-- The field's pace on a lap is that of its quickest share, given enough cars.
create macro least_status_cars() as 5;
create macro quick_share() as 0.25;
-- Against the race's usual pace, the field is racing below the first ratio and neutralised from the second.
-- The second is above what rain cost in the recorded races, so that a shower is not taken for a lost message.
create macro racing_ratio() as 1.1;
create macro slow_field_ratio() as 1.3;
-- From VSC ENDING to the green light, at most.
create macro virtual_ending_s() as 15;
create macro shortest_escort_s() as 60;
create macro longest_yellow_s() as 600;
create macro usual_yellow_s() as 60;
