-- One row for each session, with the lap's length, and the share of it and the point at which each sector ends.
with session_medians as (
    select
        session_key,
        floor(max(usual_ticks / ticks_per_m) + 0.5) as length_m,
        floor(max(usual_ticks / ticks_per_m / point_spacing_m) + 0.5) as point_3,
        median(share_1) / max(fine) as usual_1,
        median(share_2) / max(fine) as usual_2
    from lap_lines
    cross join constants
    group by session_key
),

plausible_circuits as (
    select
        session_medians.*,
        coalesce(usual_1 * point_3 >= 1 and (usual_2 - usual_1) * point_3 >= 1 and (1 - usual_2) * point_3 >= 1, false)
            as has_sectors
    from session_medians
    cross join constants
    where point_3 between mini_sectors and most_points
)

-- A point falls on each timing line. Without sector times, thirds stand in for the lines.
select
    session_key, length_m, has_sectors,
    case when has_sectors then usual_1 else 1 / 3 end as usual_1,
    case when has_sectors then usual_2 else 2 / 3 end as usual_2,
    floor(case when has_sectors then usual_1 else 1 / 3 end * point_3 + 0.5) as point_1,
    floor(case when has_sectors then usual_2 else 2 / 3 end * point_3 + 0.5) as point_2,
    point_3
from plausible_circuits
