with entries as (
    select
        *,
        -- Rows of other series' drivers with the same number get mixed in; their names contradict each other.
        coalesce(not contains(
            strip_accents(lower(full_name)), strip_accents(lower(regexp_extract(broadcast_name, '\S+$')))
        ), false) as has_clashing_names
    from screened
    where reject_reason is null
),

ranked as (
    select
        *,
        row_number() over (
            partition by session_key, driver_number
            order by has_clashing_names, team_name is null, full_name, team_name, broadcast_name, name_acronym,
                first_name, last_name, team_colour, headshot_url, country_code
        ) as preference
    from entries
    qualify not has_clashing_names or bool_and(has_clashing_names) over (partition by session_key, driver_number)
),

-- arg_min skips nulls, so each field comes from the best row that has it.
merged as (
    select
        session_key,
        driver_number,
        arg_min(columns(
            '^(season|meeting_key|\w+_name|name_acronym|team_colour|headshot_url|country_code)$'
        ), preference)
    from ranked
    group by session_key, driver_number
)

select * replace (
    coalesce(team_name, max(team_name) over weekend) as team_name,
    coalesce(team_colour, max(team_colour) over weekend) as team_colour
)
from merged
window weekend as (partition by meeting_key, driver_number, name_acronym)
