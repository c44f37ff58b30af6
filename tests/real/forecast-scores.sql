-- Log losses of the stored forecasts and of simple baselines, as docs/models.md has them.
-- A baseline gives each rank the share of wins and podiums that it had from 2000 to 2021.
with entries as (
    select
        season, race_ref, driver_ref, top_3, coalesce(position = 1, false) as is_win,
        coalesce(grid_position, count(*) over (partition by race_ref)) as slot,
        coalesce(avg(finish_score) over (partition by driver_ref order by race_ref rows between 10 preceding and 1 preceding), 0) as form
    from silver.race_entries
    where has_result
),

ranked as (
    select *, 'recent form' as forecast, row_number() over (partition by race_ref order by form desc, driver_ref) as rank from entries
    union all
    select *, 'grid', slot from entries
),

rates as (
    select forecast, rank, (countif(is_win) + 0.5) / (count(*) + 10) as win, (countif(top_3) + 0.5) / (count(*) + 3) as podium
    from ranked
    where season between 2000 and 2021
    group by all
),

forecasts as (
    select forecast, season, is_win, top_3, win / sum(win) over (partition by forecast, race_ref) as win, podium
    from ranked join rates using (forecast, rank)
    union all
    select stage, entries.season, is_win, top_3, win_probability, podium_probability
    from gold.race_forecasts join entries using (race_ref, driver_ref)
),

contenders as (
    select 'driver' as championship, driver_ref as competitor_ref, season, race_ref, points, can_win_title, has_clinched_title
    from gold.driver_championship
    union all
    select 'constructor', constructor_ref, season, race_ref, points, can_win_title, has_clinched_title
    from gold.constructor_championship
),

-- Rounds at which the title was still open. Half a point keeps a contender without any in the running.
open_titles as (
    select
        championship, season, title_probability,
        (points + 0.5) / sum(points + 0.5) over (partition by championship, race_ref) as share_of_points
    from contenders
    join gold.title_odds using (championship, season, competitor_ref, race_ref)
    left join (select distinct championship, season, competitor_ref, true as is_champion from contenders where has_clinched_title)
        using (championship, season, competitor_ref)
    where can_win_title and not has_clinched_title
    qualify is_champion
),

spans (seasons, first, last) as (
    values ('2000-2021', 2000, 2021), ('2022-', 2022, 9999), ('2014-2025', 2014, 2025)
)

select seasons, forecast, countif(is_win) as cases, avg(-ln(win)) filter (is_win) as winner, avg(-ln(if(top_3, podium, 1 - podium))) as podium
from forecasts join spans on season between first and last
group by all
union all
select seasons, championship || ' ' || forecast, count(*), avg(-ln(chance)), null
from (unpivot open_titles on title_probability, share_of_points into name forecast value chance)
join spans on season between first and last
group by all
order by all
