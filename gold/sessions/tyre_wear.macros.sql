-- On lap 2 the field is still bunched: in 2024 it was 0.6 s slower than the fit.
create macro first_settled_lap() as 3;
-- A shorter stint is a dash for the fastest lap, or a way round the rule of two compounds.
create macro least_wear_stint_laps() as 5;
create macro least_wear_drivers() as 4;

-- An estimate says nothing when its error is over half of a usual value: 0.06 s a lap for a slope, 0.6 s for a step.
create macro known_slope(coefficient) as if(coefficient.error <= 0.03, coefficient, null);
create macro known_step(coefficient) as if(coefficient.error <= 0.3, coefficient, null);
