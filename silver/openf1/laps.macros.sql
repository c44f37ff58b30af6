create macro day_s() as 86400;
-- Stands in for the length of a lap that has neither a time nor an end.
create macro typical_lap_s() as 90;
-- Bounds the work that a wild lap number can cause.
create macro most_laps() as 1000;
