-- One row for each lap to trace: every clean lap, and each driver's best legal one.
with timed_laps as (
    select
        session_key, driver_number, lap_number, session_kind,
        epoch_ms(started_at) as start_ms,
        cast(floor(lap_duration_s * 1000 + 0.5) as bigint) as lap_ms,
        case when not has_sector_mismatch
            then floor(coalesce(sector_1_s, lap_duration_s - sector_2_s - sector_3_s) * 1000 + 0.5)
        end as line_1_ms,
        case when not has_sector_mismatch
            then floor(coalesce(sector_1_s + sector_2_s, lap_duration_s - sector_3_s) * 1000 + 0.5)
        end as line_2_ms,
        -- A first lap starts on the grid, not at the line.
        not is_first_lap and (is_clean_lap or is_legal_lap and row_number() over (
            partition by session_key, driver_number, is_legal_lap order by lap_duration_s, lap_number
        ) = 1) as is_wanted
    from silver.enriched_laps
    where started_at is not null and not is_phantom_lap
)

select
    cast(row_number() over (order by session_key, driver_number, lap_number) as integer) as lap_id,
    session_key, driver_number, lap_number, session_kind, start_ms, lap_ms, line_1_ms, line_2_ms
from timed_laps
cross join constants
where is_wanted and lap_ms between 1 and longest_lap_ms
