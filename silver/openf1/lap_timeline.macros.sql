-- How far race control's chequered flag can be from the winner's crossing of the line.
create macro flag_delay_ms() as 3000;
create macro feed_delay_ms() as 1000;
create macro same_start_ms() as 1000;
-- How far a lap's time may be from the time between its timestamps.
create macro timing_slack_ms() as 3000;
create macro shortest_phase_ms() as 300000;
-- An out-lap's timestamp can precede the green light.
create macro early_out_lap_ms() as 5000;
-- The race has begun once this share of the field is away.
create macro first_away_share() as 0.1;
-- In laps: less time than the first holds no lap, and more than the second holds one.
create macro no_part_of_a_lap() as 0.2;
create macro part_of_a_lap() as 0.55;
-- How far an interval may be from the length that a lost lap gives it, and how close two must be to fit alike.
create macro worst_fit_laps() as 0.3;
create macro rival_fit_laps() as 0.1;
-- A longer silence is more likely a stoppage.
create macro most_laps_lost() as 5.5;
create macro longest_race_laps() as 200;
-- The position feed speaks only when places change. After this long it may have stopped.
create macro longest_feed_silence_ms() as 180000;
