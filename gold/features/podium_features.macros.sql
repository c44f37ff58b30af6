create macro days_in_year() as 365.25;
create macro day_number(race_date) as race_date - date '1950-01-01';

-- How far back the windows reach. Those at one circuit end half a year beyond a whole number of years, so that a moved
-- date does not change the count.
create macro slot_odds_days() as 7300;      -- 20 years
create macro team_circuit_days() as 1278;   -- 3.5 years
create macro driver_circuit_days() as 2009; -- 5.5 years
create macro circuit_days() as 3835;        -- 10.5 years

-- Smoothing, so that a slot that has never reached the podium still has odds.
create macro prior_podiums() as 0.5;

create macro capped_margin(margin_pct) as capped(margin_pct, 0.6);
