-- The sessions that other sources have too. Of two with one name in a weekend, it is the last that has a result.
create macro sessions_to_decide() as table
    select season, meeting_key, session_key, session_name, race_ref, meeting_name, coalesce(race_id, -meeting_key) as race_id
    from silver.session_map
    where session_name in ('Race', 'Sprint', 'Qualifying')
    qualify row_number() over (
        partition by meeting_key, session_name
        order by session_key in (select session_key from silver.cleaned_session_result) desc, session_key desc
    ) = 1;
