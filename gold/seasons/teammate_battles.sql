-- Where the result repeats a time from another phase, the lap that was driven stands for it.
with mended_times as (
    select session_key, driver_number, map(list(qualifying_phase), list(best_lap_s)) as phase_times
    from gold.qualifying_results
    where has_doubtful_time
    group by all
),

entries as materialized (
    select
        entries.* replace (
            coalesce(phase_times[1], q1_s) as q1_s, coalesce(phase_times[2], q2_s) as q2_s, coalesce(phase_times[3], q3_s) as q3_s
        ),
        pace.pace_gap_pct
    from silver.session_entries as entries
    left join mended_times using (session_key, driver_number)
    left join (select session_key, driver_number, pace_gap_pct from gold.race_pace) as pace using (session_key, driver_number)
    where session_kind <> 'practice'
),

pairs as (
    select
        own.* exclude (pace_gap_pct),
        mate.driver_ref as teammate_ref,
        mate.driver_name as teammate_driver_name,
        mate.driver_code as teammate_code,
        mate.driver_number as teammate_number,
        mate.full_name as teammate_name,
        mate.points as mate_points,
        own.position < mate.position or (own.position is not null and mate.position is null) as is_ahead,
        own.position > mate.position or (own.position is null and mate.position is not null) as is_behind,
        own.session_name = 'Race' and not (own.is_dnf or mate.is_dnf) and own.position + mate.position is not null
            as both_finished,
        -- Compared in the last phase in which both set a time.
        100 * (coalesce(own.q3_s / mate.q3_s, own.q2_s / mate.q2_s, own.q1_s / mate.q1_s) - 1) as lap_gap_pct,
        own.pace_gap_pct - mate.pace_gap_pct as pace_gap_pct
    from entries as own
    join entries as mate using (session_key, constructor_ref)
    where own.driver_ref <> mate.driver_ref
),

battles as (
    select
        season,
        constructor_ref,
        driver_ref,
        teammate_ref,
        arg_max(
            columns('^(driver_(number|name|code)|teammate_(number|name|driver_name|code)|full_name|name_acronym|team_name|team_colour)$'),
            (session_start, session_key, driver_number, teammate_number)
        ),
        count(*) filter (session_name = 'Race') as races_together,
        count(*) filter (session_name = 'Qualifying' and is_ahead) as qualifying_ahead,
        count(*) filter (session_name = 'Qualifying' and is_behind) as qualifying_behind,
        round(median(lap_gap_pct) filter (session_name = 'Qualifying'), 3) as teammate_qualifying_gap_pct,
        count(*) filter (both_finished and is_ahead) as races_ahead,
        count(*) filter (both_finished and is_behind) as races_behind,
        round(median(pace_gap_pct) filter (session_name = 'Race'), 3) as teammate_pace_gap_pct,
        if(bool_or(session_kind = 'race'), whole_sum(points, session_kind = 'race'), null) as points,
        if(bool_or(session_kind = 'race'), whole_sum(mate_points, session_kind = 'race'), null) as teammate_points
    from pairs
    group by season, constructor_ref, driver_ref, teammate_ref
)

select *
from battles
join season_extents() using (season)
