create macro last_season_of_shared_drives() as 1964;

-- Since then no car has been placed without its points.
create macro first_season_of_plain_points() as 1988;

-- What the first places were worth. These are model-labelled.
create macro points_of_era(season, session_name, winner_points) as case
    when session_name = 'Sprint' then if(season = 2021, [3, 2, 1], [8, 7, 6, 5, 4, 3, 2, 1])
    when season < 1960 then [8, 6, 4, 3, 2]
    when season = 1960 then [8, 6, 4, 3, 2, 1]
    when season < 1991 then [9, 6, 4, 3, 2, 1]
    when season < 2003 then [10, 6, 4, 3, 2, 1]
    when season < 2010 then [10, 8, 6, 5, 4, 3, 2, 1]
    -- A race cut short pays less, which the winner's points reveal.
    when season >= 2022 and winner_points in (6, 7) then [6, 4, 3, 2, 1]
    when season >= 2022 and winner_points in (13, 14) then [13, 10, 8, 6, 5, 4, 3, 2, 1]
    when season >= 2022 and winner_points in (19, 20) then [19, 14, 12, 10, 8, 6, 4, 3, 2, 1]
    else [25, 18, 15, 12, 10, 8, 6, 4, 2, 1]
end;

-- A winner with today's full score shows that a ruling on points is about another race, as in the fictional sample.
create macro points_factor(ruled_factor, session_name, winner_points) as
    if(session_name = 'Sprint' or winner_points in (25, 26), 1, coalesce(ruled_factor, 1));

create macro fastest_lap_point(season, session_name, place) as
    (session_name = 'Race' and (season < 1960 or season between 2019 and 2024 and coalesce(place <= 10, false)))::integer;
