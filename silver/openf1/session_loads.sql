select
    sessions.season,
    sessions.meeting_key,
    sessions.session_key,
    replace(regexp_replace(loads.table_name, '^bronze\.raw_', ''), 'telemetry', 'car_data') as endpoint,
    sum(loads.row_count) as row_count
from bronze.loads as loads
inner join silver.cleaned_sessions as sessions
    -- The telemetry of one car is filed as 9839/44.
    on split_part(loads.slice, '/', 1) = sessions.session_key::varchar
where loads.status = 'current'
    and starts_with(loads.table_name, 'bronze.raw_')
    and loads.table_name not in ('bronze.raw_sessions', 'bronze.raw_meetings')
group by all
