with entries as (
    select
        *,
        -- Another series' driver with the same number can overwrite the full name, broadcast name and code.
        coalesce(not contains(strip_accents(lower(full_name)), strip_accents(lower(coalesce(
            last_name, regexp_extract(broadcast_name, '\S+$')
        )))), false) as has_clashing_names
    from screened
    where reject_reason is null
),

ranked as (
    select
        * replace (
            if(has_clashing_names and last_name is not null, null, full_name) as full_name,
            if(has_clashing_names and last_name is not null, null, broadcast_name) as broadcast_name,
            if(has_clashing_names and last_name is not null, null, name_acronym) as name_acronym
        ),
        row_number() over (
            partition by session_key, driver_number
            order by has_clashing_names, team_name is null, full_name, team_name, broadcast_name, name_acronym,
                first_name, last_name, team_colour, headshot_url, country_code
        ) as preference
    from entries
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
    coalesce(full_name, max(full_name) over same_surname, first_name || ' ' || upper(last_name)) as full_name,
    coalesce(broadcast_name, max(broadcast_name) over same_surname) as broadcast_name,
    coalesce(name_acronym, max(name_acronym) over same_surname) as name_acronym,
    coalesce(team_name, max(team_name) over same_code) as team_name,
    coalesce(team_colour, max(team_colour) over same_code) as team_colour
)
from merged
window
    same_surname as (partition by meeting_key, driver_number, last_name),
    same_code as (partition by meeting_key, driver_number, name_acronym)
