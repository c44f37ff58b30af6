-- A missing race may have been anyone's who raced in the season before it, or has since.
create macro may_lack_races(last_season) as
    coalesce(last_season + 1 >= (select min(missing_since) from silver.race_calendar), false);

-- OpenF1's results do not say who was fastest.
create macro fastest_in(race_id, fastest_lap_rank, is_start, is_provisional) as
    if(bool_or(is_provisional and is_start), null, count(distinct race_id) filter (fastest_lap_rank = 1));

create macro poles_in(race_id, is_pole) as
    if(count(is_pole) < count(*), null, count(distinct race_id) filter (is_pole));

create macro share_pct(part, whole) as round(100 * part / nullif(whole, 0), 2);
