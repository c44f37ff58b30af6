with results as materialized (
    select *, engine_ref as team from silver.classifications where engine_ref is not null
),

-- A title is the engine's that scored most of the champion's points.
champions as (
    select season, engine_ref as team
    from results
    semi join (from gold.constructor_seasons where is_champion) using (season, constructor_id)
    group by season, engine_ref
    qualify row_number() over (partition by season order by total_points(points, position) desc, engine_ref) = 1
),

makers as (
    select engine_ref as team, engine_ref, min(engine_name) as engine_name, min(engine_nationality) as engine_nationality
    from silver.f1db_entries
    group by engine_ref
),

-- A race that F1DB lacks, and so has no word on pit-lane starts, can have cars whose engine is unknown.
holes as (
    select list(distinct season) as seasons_with_hole
    from silver.classifications
    anti join (select race_id from silver.classifications where is_pit_lane_start is not null) using (race_id)
    where engine_ref is null and is_start
),

careers as (
    select
        *,
        (select count(*) from champions where champions.team = tallies.team) as titles,
        coalesce(list_bool_or([hole between first_season and last_season + 1 for hole in seasons_with_hole]), false) as has_hole
    from team_tallies('results') as tallies
    join makers using (team)
    cross join holes
),

known as (
    select
        columns('^(engine_.*|(first|last)_season|best_position|is_provisional)$'),
        if(has_hole, null, columns('^(seasons|titles|entries|.*starts|.*wins|podiums|poles|fastest_.*|retirements|points_scored)$')) as '\0',
        has_hole or may_lack_races(last_season) as is_partial
    from careers
)

select
    *,
    share_pct(wins, starts) as win_pct,
    share_pct(podiums, car_starts) as podium_pct,
    if(bool_or(wins is null) over (), null, rank() over (order by wins desc)) as wins_rank
from known
