-- A session has shown who took part once it has a result. A race's laps can lack whole cars, so they are not enough.
create macro shows_who_ran(has_result, has_laps, session_name) as
    has_result or (has_laps and coalesce(session_name not in ('Race', 'Sprint'), true));
