-- A sum with an unknown part is unknown.
create macro whole_sum(part, counts) as
    if(count(*) filter (counts and part is null) = 0, coalesce(sum(part) filter (counts), 0), null);

-- Ties are settled as in the championship: most wins, then most second places, and so on.
create macro countback(finishes) as list_append(coalesce(finishes, []), 999);

-- One row for each season, on how much of it the lake's results cover.
create macro season_extents() as table
    with held as (
        select season, meeting_key, session_key, session_name, bool_or(has_result) as has_result, bool_or(is_provisional) as is_provisional
        from silver.session_entries
        where session_kind <> 'practice'
        group by all
    ),

    weekends as (
        select
            season,
            bool_or(session_name = 'Race' and has_result is not null) as is_race_held,
            bool_or(session_name = 'Race' and has_result is true) as has_race_result,
            bool_or(session_name in ('Race', 'Sprint') and has_result is true) as has_points,
            bool_or(session_name in ('Race', 'Sprint') and has_result is not true) as lacks_points,
            bool_or(session_name = 'Qualifying' and has_result is true) as has_qualifying,
            bool_or(is_provisional) as is_provisional
        from held
        full join silver.session_map using (season, meeting_key, session_key, session_name)
        group by season, meeting_key
    )

    select
        season,
        bool_or(lacks_points) or count(*) filter (has_race_result) < coalesce(any_value(rounds), 1) as is_partial,
        coalesce(bool_or(is_provisional), false) as is_provisional,
        bool_or(has_points) as has_points,
        bool_or(has_race_result) as has_races,
        bool_or(has_qualifying) and bool_and(has_qualifying or not is_race_held) as has_qualifying
    from weekends
    left join (select season, count(*) as rounds from silver.listed_races group by season) using (season)
    group by season;

-- Gaps are wider at some circuits and cars change over a year, so rivals are compared only in the races both have a
-- pace for. `paces` names a table of season, session_key, ref and pace_gap_pct.
create macro season_pace_ranks(paces) as table
    with constants as (
        select 0.5 as least_share_of_races
    ),

    counted as (
        select season, session_key, ref, pace_gap_pct, count(*) over (partition by season, ref) as races
        from query_table(paces)
        where pace_gap_pct is not null
    ),

    regulars as materialized (
        from counted, constants
        qualify races >= least_share_of_races * max(races) over (partition by season)
    ),

    duels as (
        select season, own.ref, round(median(own.pace_gap_pct - rival.pace_gap_pct), 4)::decimal(18, 4) as deficit
        from regulars as own
        join regulars as rival using (season, session_key)
        group by season, own.ref, rival.ref
    )

    select season, ref, rank() over (partition by season order by avg(sign(deficit)), avg(deficit)) as season_pace_rank
    from duels
    group by season, ref;
