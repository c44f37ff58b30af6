-- One row for each sector of a lap, with the stretch of its odometer that is to cover the session's points.
-- A sector time that puts its line far from where the other laps have it is wrong, and pins nothing.
with compared_laps as (
    select
        lap_lines.*, usual_1, usual_2, point_1, point_2, point_3,
        coalesce(has_sectors and abs(share_1 / fine - usual_1) * 100 <= line_slack_pct, false) as is_pinned_1,
        coalesce(has_sectors and abs(share_2 / fine - usual_2) * 100 <= line_slack_pct, false) as is_pinned_2
    from lap_lines
    inner join circuits on lap_lines.session_key = circuits.session_key
    cross join constants
),

pinned_sectors as (
    select
        lap_id, shift_ms, point_1, point_2, point_3, ticks_0, ticks_3,
        case when is_pinned_1 then ticks_1 else ticks_0 + usual_1 * (ticks_3 - ticks_0) end as ticks_1,
        case when is_pinned_2 then ticks_2 else ticks_0 + usual_2 * (ticks_3 - ticks_0) end as ticks_2,
        is_pinned_1 and is_pinned_2 as has_sector_times,
        unnest(generate_series(1, 3)) as sector
    from compared_laps
)

select
    lap_id, sector, shift_ms, has_sector_times,
    case sector when 1 then ticks_0 when 2 then ticks_1 else ticks_2 end as from_ticks,
    case sector when 1 then ticks_1 when 2 then ticks_2 else ticks_3 end as to_ticks,
    case sector when 1 then 0 when 2 then point_1 else point_2 end as from_point,
    case sector when 1 then point_1 when 2 then point_2 else point_3 end as to_point
from pinned_sectors
where ticks_0 < ticks_1 and ticks_1 < ticks_2 and ticks_2 < ticks_3
