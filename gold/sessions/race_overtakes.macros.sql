-- Timing lines are counted through the race: 0 is the grid, and lap 1 ends at line 3.
create macro line_of(lap, sector) as 3 * (lap - 1) + sector;
create macro lap_of(line) as (line + 2) // 3;
-- Behind every slot of the grid, and later than any crossing.
create macro pit_lane_slot() as 99;
create macro never_s() as 1e12;
-- About a car's length, and twice the jitter of OpenF1's timestamps.
create macro side_by_side_s() as 0.1;
-- A car that loses this much to another in one sector has spun, run wide or broken. Chosen on five races of 2024.
create macro trouble_s() as 3.5;
