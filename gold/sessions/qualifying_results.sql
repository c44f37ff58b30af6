with laps as (
    select * from silver.enriched_laps where session_kind = 'qualifying' and not is_phantom_lap
),

-- Sectors of a lap whose total is in doubt are still good; those of a deleted lap are not.
driven as (
    select
        session_key,
        driver_number,
        qualifying_phase,
        min(lap_duration_s) filter (where is_legal_lap and not is_pit_in_lap and not has_sector_mismatch) as driven_s,
        arg_min({ compound: compound, is_doubtful: is_tyre_data_doubtful, lap_s: sector_sum_s }, (sector_sum_s, lap_number))
            filter (where not is_deleted and sector_sum_s is not null) as quickest,
        round(
            min(sector_1_s) filter (where not is_deleted and not is_pit_out_lap)
            + min(sector_2_s) filter (where not is_deleted and not is_pit_out_lap)
            + min(sector_3_s) filter (where not is_deleted and not is_pit_out_lap and not is_pit_in_lap), 3
        ) as ideal_lap_s,
        list(lap_duration_s) as lap_times_s
    from laps
    group by all
),

official as (
    select
        entries.*,
        phase.qualifying_phase,
        [q1_s, q2_s, q3_s][phase.qualifying_phase] as official_s,
        driven.* exclude (session_key, driver_number, qualifying_phase),
        driven.driver_number is not null as has_laps
    from silver.session_entries as entries
    cross join range(1, 4) as phase (qualifying_phase)
    left join driven using (session_key, driver_number, qualifying_phase)
    where session_kind = 'qualifying'
),

-- An official time that no lap of its phase has, and that the result repeats in another phase, is that one's.
phases as (
    select
        *,
        driven_s is not null and not list_bool_or([abs(lap_s - official_s) <= same_lap_s() for lap_s in lap_times_s])
            as is_undriven,
        is_undriven and len([time_s for time_s in [q1_s, q2_s, q3_s] if time_s = official_s]) > 1 as is_repeated,
        if(not has_result or is_repeated, driven_s, official_s) as best_lap_s,
        (is_repeated or is_undriven and official_s < driven_s and (is_provisional or session_name <> 'Qualifying')) is true
            as has_doubtful_time,
        -- The tyres of a slower lap say nothing of a best lap that is not held.
        if(quickest.lap_s > best_lap_s + same_lap_s(), null, quickest.compound) as compound,
        quickest.is_doubtful is true as is_tyre_data_doubtful
    from official
),

took_part as (
    select * replace (if(ideal_lap_s <= best_lap_s + same_lap_s(), ideal_lap_s, null) as ideal_lap_s)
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
