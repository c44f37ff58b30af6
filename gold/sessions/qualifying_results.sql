with laps as (
    select * from silver.enriched_laps where session_kind = 'qualifying'
),

-- Sectors of a lap whose total is in doubt are still good; those of a deleted lap are not.
driven as (
    select
        session_key,
        driver_number,
        qualifying_phase,
        min(lap_duration_s) filter (where is_legal_lap and not is_pit_in_lap and not has_sector_mismatch) as driven_s,
        arg_min(compound, (sector_1_s + sector_2_s + sector_3_s, lap_number))
            filter (where not is_deleted and sector_1_s + sector_2_s + sector_3_s is not null) as compound,
        round(
            min(sector_1_s) filter (where not is_deleted and not is_pit_out_lap)
            + min(sector_2_s) filter (where not is_deleted and not is_pit_out_lap)
            + min(sector_3_s) filter (where not is_deleted and not is_pit_out_lap and not is_pit_in_lap), 3
        ) as ideal_lap_s
    from laps
    group by all
),

phases as (
    select
        entries.*,
        phase.qualifying_phase,
        if(has_result, [q1_s, q2_s, q3_s][phase.qualifying_phase], driven_s) as best_lap_s,
        driven.compound,
        driven.ideal_lap_s,
        driven.driver_number is not null as has_laps
    from silver.session_entries as entries
    cross join range(1, 4) as phase (qualifying_phase)
    left join driven using (session_key, driver_number, qualifying_phase)
    where session_kind = 'qualifying'
),

took_part as (
    select * replace (if(ideal_lap_s <= best_lap_s + 0.0005, ideal_lap_s, null) as ideal_lap_s)
    from phases
    where best_lap_s is not null or has_laps or (qualifying_phase = 1 and has_result)
)

select
    *,
    if(best_lap_s is not null, rank() over (phase order by best_lap_s), null) as phase_rank,
    round(best_lap_s - min(best_lap_s) over phase, 3) as gap_to_fastest_s,
    round(100 * (best_lap_s / min(best_lap_s) over phase - 1), 3) as gap_to_fastest_pct,
    round(best_lap_s - ideal_lap_s, 3) as gap_to_ideal_s,
    qualifying_phase = max(qualifying_phase) over (partition by session_key, driver_number) as is_last_phase
from took_part
window phase as (partition by session_key, qualifying_phase)
