with results as (
    select *, {season: season, constructor_id: constructor_id} as team
    from silver.classifications
    where season is not null and constructor_id is not null
),

tallies as (
    select team.season, team.constructor_id, team.constructor_id as competitor_id, * from team_tallies('results')
),

standings as (
    select *, constructor_id as competitor_id from gold.constructor_championship
)

select * from with_standings('tallies', 'standings')
