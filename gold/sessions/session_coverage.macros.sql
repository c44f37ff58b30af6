-- Laps that a car's result may count beyond those held: in practice and qualifying, and on a test day.
create macro slack_laps() as 1;
create macro test_slack_laps() as 5;
