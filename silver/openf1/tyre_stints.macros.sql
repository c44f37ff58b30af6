-- Laps that a set can have done before a race or sprint, and before any other session.
create macro oldest_race_set_laps() as 15;
create macro oldest_set_laps() as 80;
-- A Grand Prix that was stopped sooner gave no time for the second compound.
create macro shortest_grand_prix_laps() as 30;
-- How far short of the finish OpenF1's last stint may end.
create macro stint_end_slack_laps() as 2;
