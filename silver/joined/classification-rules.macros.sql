create macro last_season_of_shared_drives() as 1964;

-- What the first places were worth. These and the exceptions below are model-labelled.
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

-- Races that were stopped early for half points, and one finale for double. A winner with today's full score shows
-- that the race of that number is another one, as in the fictional sample.
create macro points_factor(race_ref, session_name, winner_points) as case
    when session_name = 'Sprint' or winner_points in (25, 26) then 1
    when race_ref in ('1975-04', '1975-12', '1984-06', '1991-16', '2009-02', '2021-12') then 0.5
    when race_ref = '2014-19' then 2
    else 1
end;

create macro fastest_lap_point(season, session_name, place) as
    (session_name = 'Race' and (season < 1960 or season between 2019 and 2024 and coalesce(place <= 10, false)))::integer;

-- Formula 2 cars, shared drives after 1957, push starts and a team's unentered second car were placed, but did not score.
create macro had_ineligible_cars(race_ref) as
    race_ref in ('1958-08', '1958-10', '1960-01', '1963-04', '1967-07', '1984-14', '1987-16');

-- Rosberg was disqualified from second place, and nobody was moved up.
create macro had_vacant_place(race_ref) as race_ref = '1983-01';
