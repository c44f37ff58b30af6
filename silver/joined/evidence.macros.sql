-- Of the cars that got equally far (the same laps, or the same phase of qualifying), the one ahead has the lower time.
-- Both cars of a pair that breaks this are marked, since either may be wrong.
create macro defies_times(session, distance, place, elapsed, car) as place is not null and elapsed is not null and (
    elapsed < lag(elapsed) over (partition by session, distance, place is null or elapsed is null order by place, elapsed, car)
    or elapsed > lead(elapsed) over (partition by session, distance, place is null or elapsed is null order by place, elapsed, car)
) is true;

create macro is_doubtful_place(session, distance, place, elapsed, car) as
    place is not null and count(*) over (partition by session, place) > 1 or defies_times(session, distance, place, elapsed, car);

create macro first_season_of_knockout() as 2006;

create macro cars_in_q3() as 10;

create macro last_phase(q2, q3) as case when q3 is not null then 3 when q2 is not null then 2 else 1 end;

-- The time that set a car's place in a knockout. A car that got through a phase and set no time in the next has none.
create macro placing_time(session, place, q1, q2, q3) as case
    when q3 is not null then q3
    when q2 is not null then if(place <= cars_in_q3(), null, q2)
    else if(q1 < max(q1) filter (q2 is not null) over (partition by session), null, q1)
end;
