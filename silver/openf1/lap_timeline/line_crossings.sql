-- One row for each race lap whose end is known. Where other cars ended that lap unseen, it has their number, and the
-- car's place in the position feed.
with last_laps as (
    select session_key, driver_number, max(lap_number - (not is_timed)::int) as last_lap
    from lap_windows
    where not is_phantom_lap
    group by all
),

-- A car that is entered but has neither laps nor a result may have been anywhere, for the whole race.
race_distances as (
    select
        session_key, driver_number,
        coalesce(
            greatest(laps_credited, last_lap),
            if(has_result or not bool_or(has_result) over (partition by session_key), longest_race_laps(), 0)
        ) as laps_run
    from entries
    left join last_laps using (session_key, driver_number)
    where session_kind = 'race'
),

crossings as (
    select session_key, driver_number, lap_number, end_ms from lap_windows where is_placeable
),

partial_laps as (
    select session_key, lap_number, count(*) as cars_unseen
    from (select *, unnest(range(1, least(laps_run, longest_race_laps()) + 1)) as lap_number from race_distances)
    anti join crossings using (session_key, driver_number, lap_number)
    group by all
),

feed as (
    select session_key, driver_number, position, epoch_ms(date) as at_ms
    from silver.cleaned_position
    semi join partial_laps using (session_key)
),

feed_ends as (
    select session_key, max(at_ms) + longest_feed_silence_ms() as feed_until_ms from feed group by all
),

-- In the position feed, no row means no change since the grid.
feed_positions as (
    select
        session_key, crossings.driver_number, lap_number,
        coalesce(arg_max(position, at_ms) filter (where at_ms <= end_ms + feed_delay_ms()), min(grid_position)) as feed_position
    from crossings
    semi join partial_laps using (session_key, lap_number)
    inner join feed_ends using (session_key)
    left join entries using (session_key, driver_number)
    left join feed using (session_key, driver_number)
    where end_ms < feed_until_ms
    group by all
)

select session_key, driver_number, lap_number, end_ms, cars_unseen, feed_position
from crossings
left join partial_laps using (session_key, lap_number)
left join feed_positions using (session_key, driver_number, lap_number)
