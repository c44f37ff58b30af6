select
    *,
    avg(lap_duration_s) over (
        partition by session_key, driver_number order by lap_number rows between 4 preceding and current row
    ) as rolling_avg_5lap_s
from {{ ref('enriched_laps') }}
where is_valid_lap
