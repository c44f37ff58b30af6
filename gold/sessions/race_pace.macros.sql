create macro least_pace_cars() as 4;
-- Added to the squared spread of tyre ages, so that a thin estimate of wear shrinks towards none.
create macro wear_damping() as 500;
-- A rank needs this many compared laps, and this share of the most that any driver has.
create macro least_compared_laps() as 5;
create macro least_compared_share() as 0.25;
