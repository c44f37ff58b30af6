with teams as materialized (
    select distinct season, meeting_key, race_id, team_name, made_constructor_ref(team_name) as own_ref
    from silver.driver_map
    where team_name is not null
),

by_entry as (
    select meeting_key, team_name, entered_constructor_id as constructor_id, 'entry' as matched_by, count(*) as weight
    from silver.driver_map
    where entered_constructor_id is not null
    group by all
),

spelled_constructors as (
    select constructor_id, trim(regexp_replace(plain_words(constructor_name), '\b(f1|team)\b', '', 'g')) as words
    from recorded_constructors()
),

-- "Kick Sauber" holds Sauber and "Red Bull Racing" holds Red Bull. The longest name wins.
by_name as (
    select meeting_key, team_name, constructor_id, 'name' as matched_by, length(words) as weight
    from (select *, plain_words(own_ref || ' ' || team_name) as team_words from teams)
    join spelled_constructors on has_words(team_words, words)
),

by_drivers as (
    select meeting_key, team_name, constructor_id, 'drivers' as matched_by, count(*) as weight
    from silver.driver_map as cars
    join silver.results using (driver_id)
    join silver.races on races.race_id = results.race_id and races.season = cars.season
    group by all
),

best as (
    select *
    from (from by_entry union all from by_name union all from by_drivers)
    qualify row_number() over (
        partition by meeting_key, team_name
        order by list_position(['entry', 'name', 'drivers'], matched_by), weight desc, constructor_id desc
    ) = 1
)

select teams.*, constructor_id, constructor_name, matched_by, coalesce(constructor_ref, own_ref) as constructor_ref
from teams
left join best using (meeting_key, team_name)
left join recorded_constructors() using (constructor_id)
