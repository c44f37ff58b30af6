-- These were chosen on the practice of 2024.
-- A lap this far from the run's pace is a cool-down, a mistake or traffic.
create macro pace_band() as 0.02;
create macro least_long_run_laps() as 5;
-- Push laps alternate with slow ones, so about half of theirs are on the pace.
create macro least_steady_share() as 2 / 3;
-- Further off the session's best lap than this, a short run is as often one on heavy fuel.
create macro qualifying_ratio() as 1.04;
-- The track gains grip through a session.
create macro comparable_time() as interval 15 minutes;
create macro least_comparable_runs() as 3;
