with penalties as (
    select
        announced.*,
        'race_control' as source,
        case
            when is_served then 'served'
            when owed_s is null or not has_result then null
            when is_classified or added_s > 0 then 'added'
            else 'unserved'
        end as outcome,
        (outcome = 'added' and coalesce(added_s < total_owed_s, lacks_stops)) is true as is_doubtful
    from announced
    inner join cars using (session_key, driver_number)
    union all by name
    select
        session_key, driver_number, 'time' as kind, unannounced_s as penalty_s, 'f1db' as source, 'added' as outcome,
        -- A penalty that was served wrongly is added after all, and is then no new one.
        added_s < total_owed_s + unannounced_s or list_contains(served_s, unannounced_s) is true as is_doubtful
    from cars
    where unannounced_s > 0
    union all by name
    select session_key, driver_number, 'disqualification' as kind, 'result' as source, false as is_doubtful
    from cars
    where is_dsq and has_black_flag is not true
)

select
    entries.*,
    penalties.* exclude (session_key, driver_number),
    row_number() over (partition by session_key, driver_number order by source <> 'race_control', given_at, message_id, source)
        as penalty_number
from penalties
left join silver.session_entries as entries using (session_key, driver_number)
