-- A rival is this close on the lap before the stop, and answers within this many laps.
create macro battle_gap_s() as 5;
create macro battle_laps() as 5;
