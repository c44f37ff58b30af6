-- Laps that a car's result may count beyond those held: in practice and qualifying, and on a test day.
-- In the recordings the first two agree exactly with their results, and test days to within four laps.
create macro slack_laps() as 1;
create macro test_slack_laps() as 5;
