-- How far the clock time in a message can be ahead of the message itself.
create macro message_slack_s() as 60;
-- Stands in for the length of a lap whose end is unknown.
create macro longest_lap_s() as 300;
create macro same_time_s() as 0.0005;
