-- A missing race may have been anyone's who raced in the season before it, or has since.
create macro may_lack_races(last_season) as
    coalesce(last_season + 1 >= (select min(missing_since) from silver.race_calendar), false);

-- The races in which something happened. Unknown as soon as it is unknown of one start.
create macro races_with(race_id, happened, is_start) as
    if(bool_or(is_start and happened is null), null, count(distinct race_id) filter (happened));

create macro poles_in(race_id, is_pole) as
    if(count(is_pole) < count(*), null, count(distinct race_id) filter (is_pole));

create macro share_pct(part, whole) as round(100 * part / nullif(whole, 0), 2);
