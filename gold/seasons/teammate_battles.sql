with entries as (
    select * from silver.session_entries where session_kind <> 'practice' and team_name is not null
),

pairs as (
    select
        own.season,
        own.team_name,
        own.driver_number,
        mate.driver_number as teammate_number,
        own.session_start,
        own.full_name,
        own.name_acronym,
        own.team_colour,
        mate.full_name as teammate_name,
        own.session_name,
        own.position,
        mate.position as mate_position,
        own.points,
        mate.points as mate_points,
        not (own.is_dnf or mate.is_dnf) as both_finished,
        -- Compared in the last phase in which both set a time.
        100 * (coalesce(own.q3_s / mate.q3_s, own.q2_s / mate.q2_s, own.q1_s / mate.q1_s) - 1) as lap_gap_pct,
        own_pace.pace_gap_pct - mate_pace.pace_gap_pct as pace_gap_pct
    from entries as own
    inner join entries as mate
        on (own.session_key, own.team_name) = (mate.session_key, mate.team_name) and own.driver_number <> mate.driver_number
    left join gold.race_pace as own_pace
        on (own.session_key, own.driver_number) = (own_pace.session_key, own_pace.driver_number)
    left join gold.race_pace as mate_pace
        on (mate.session_key, mate.driver_number) = (mate_pace.session_key, mate_pace.driver_number)
)

select
    season,
    team_name,
    driver_number,
    teammate_number,
    arg_max(columns('^(full_name|name_acronym|team_colour|teammate_name)$'), session_start),
    count(*) filter (where session_name = 'Race') as races_together,
    count(*) filter (where session_name = 'Qualifying' and position < coalesce(mate_position, 999)) as qualifying_ahead,
    count(*) filter (where session_name = 'Qualifying' and mate_position < coalesce(position, 999)) as qualifying_behind,
    round(median(lap_gap_pct) filter (where session_name = 'Qualifying'), 3) as teammate_qualifying_gap_pct,
    count(*) filter (where session_name = 'Race' and both_finished and position < mate_position) as races_ahead,
    count(*) filter (where session_name = 'Race' and both_finished and position > mate_position) as races_behind,
    round(median(pace_gap_pct) filter (where session_name = 'Race'), 3) as teammate_pace_gap_pct,
    sum(points) as points,
    sum(mate_points) as teammate_points
from pairs
group by season, team_name, driver_number, teammate_number
