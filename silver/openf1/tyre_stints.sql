with stated as materialized (
    select
        season, meeting_key, session_key, driver_number, stint_number, lap_end,
        tyre_age_at_start_laps as stated_age,
        if(compound like '%UNKNOWN', null, compound) as compound,
        coalesce(lap_start, lag(lap_end) over car + 1, if(stint_number = 1, 1, null)) as stated_start,
        lap_start <= 1 and coalesce(max(lap_end) over (car rows between unbounded preceding and 1 preceding), 0) = 0 as is_first
    from silver.cleaned_stints
    window car as (partition by session_key, driver_number order by stint_number)
    -- Tyres that came off before lap 1 have no bounds.
    qualify coalesce(lap_start, lap_end) is not null or lead(lap_start) over car is distinct from 1
),

marks as (
    select season, meeting_key, session_key, driver_number, lap_number as held_lap from silver.lap_timeline
    where not is_phantom_lap
    union all by name
    select season, meeting_key, session_key, driver_number, lap_end as stated_lap from stated
    union all by name
    select season, meeting_key, session_key, driver_number, lap_number + 1 as out_lap, visit_kind from silver.pit_visits
    where visit_kind not in ('drive_through', 'stop_go')
),

-- Tyres can change only between runs, which begin at the start and after each halt in the pits.
reach as (
    select
        session_key, driver_number,
        min(season) as season,
        min(meeting_key) as meeting_key,
        max(held_lap) as held_to,
        max(stated_lap) as stated_to,
        list_sort(list_distinct(list(out_lap) || [1])) as all_runs,
        list_distinct(list(if(visit_kind = 'stop', out_lap, null))) as stops
    from marks
    group by session_key, driver_number
    having coalesce(held_to, stated_to) is not null
),

cars as materialized (
    select
        reach.*,
        coalesce(session_kind = 'race', false) as is_race,
        if(is_dsq, null, laps_completed) as laps_credited,
        if(laps_credited is null, coalesce(held_to, stated_to), greatest(
            held_to,
            if(is_race, laps_credited, null),
            least(coalesce(stated_to, 0), laps_credited + (is_dnf and held_to is null)::int)
        )) as final_lap,
        list_filter(all_runs, lambda lap: lap <= final_lap) as runs,
        coalesce(session_name = 'Race' and not is_dnf and laps_credited >= shortest_grand_prix_laps(), false)
            as needs_two_compounds
    from reach
    left join silver.session_entries using (session_key, driver_number)
),

offsets as materialized (
    select
        stated.* exclude (season, meeting_key), runs, is_race,
        list_filter(runs, lambda lap: lap > 1 and abs(lap - stated_start) <= 1 and stint_number > 1) as near_runs
    from stated
    inner join cars using (session_key, driver_number)
    where stated_start <= final_lap and (lap_end is distinct from 0 or list_contains(runs, 2))
),

-- A stint is said to start on the in-lap, the out-lap or the lap after, but in the same way throughout a session.
conventions as (
    select session_key, arg_max(shift, (stints, -abs(shift), shift)) as usual_shift
    from (
        select session_key, run - stated_start as shift, count(*) as stints
        from (select session_key, stated_start, unnest(near_runs) as run from offsets)
        group by all
    )
    group by session_key
),

-- A stint is confirmed by a run that starts with it. One that names the same compound again may be no new set.
confirmed as (
    select
        session_key, driver_number, stint_number, stated_start, stated_age, compound, is_race,
        if(stint_number = 1 or (is_first and near_runs = []), 1, list_sort(list_transform(
            near_runs, lambda lap: { distance: abs(lap - stated_start - usual_shift), lap: lap }
        ))[1].lap) as confirmed_run,
        coalesce(confirmed_run, list_filter(runs, lambda lap: lap <= stated_start)[-1], 1) as home_run,
        lap_end + least(usual_shift, 0) as stated_end
    from offsets
    left join conventions using (session_key)
),

echoes as materialized (
    select
        *,
        coalesce(is_race and compound = lag(compound) over car
            and (confirmed_run is null or confirmed_run = lag(confirmed_run) over car), false) as is_echo
    from confirmed
    window car as (partition by session_key, driver_number order by stint_number)
),

sets as (
    select
        session_key, driver_number,
        list_sort(list(stint_number) filter (where not is_echo)) as set_numbers,
        list(confirmed_run) as taken_runs
    from echoes
    group by all
),

-- With as many sets as runs they pair off in order, however early or late each was named.
-- Otherwise a stint that starts in mid-run goes to the neighbouring stop that has none.
aligned as (
    select
        session_key, driver_number, stint_number, compound, is_echo, home_run, stated_end, stated_age,
        list_filter(runs, lambda lap: lap > home_run)[1] as next_run,
        case
            when cars.is_race and not is_echo and len(set_numbers) = len(runs) and list_contains(taken_runs, 1)
                then runs[list_position(set_numbers, stint_number)]
            when confirmed_run is not null and not is_echo then confirmed_run
            when list_contains(stops, next_run) and not list_contains(taken_runs, next_run) and (
                home_run = 1 or list_contains(taken_runs, home_run) or next_run - stated_start < stated_start - home_run
            ) then next_run
            else home_run
        end as run,
        run is distinct from confirmed_run as is_moved
    from echoes
    inner join sets using (session_key, driver_number)
    inner join cars using (session_key, driver_number)
),

-- Each stint bids for the run that it was moved to, and is a witness in the run where it was said to start.
chosen as (
    select
        session_key, driver_number, lap as run,
        arg_min(
            { compound: compound, age: stated_age, is_moved: is_moved },
            (is_echo, is_moved, if(is_moved, stint_number, -stint_number))
        ) filter (where lap = run) as fitted,
        max(stated_end) filter (where lap = run) as covered_to,
        list(compound) filter (where lap = home_run and coalesce(stated_end >= lap, true)) as named_compounds
    from (select *, unnest(list_distinct([run, home_run])) as lap from aligned)
    group by session_key, driver_number, lap
),

-- A halt that no stint follows is on unknown tyres, unless it was no stop and the stint before spans it.
stints as (
    select
        session_key, driver_number,
        run as first_lap,
        fitted.compound as compound,
        -- A moved stint's age was stated for another lap, or for another set.
        if(fitted.is_moved and is_race, null, fitted.age) as stated_age,
        coalesce(
            run <= last_value(if(fitted is null, null, coalesce(covered_to, final_lap)) ignore nulls) over car, false
        ) as is_spanned,
        coalesce(fitted.is_moved, is_spanned)
            or (list_filter(named_compounds, lambda named: named <> fitted.compound) <> []) is true as is_contested
    from (
        select session_key, driver_number, is_race, final_lap, unnest(runs) as run, list_contains(stops, unnest(runs)) as is_stop
        from cars
    )
    left join chosen using (session_key, driver_number, run)
    window car as (partition by session_key, driver_number order by run)
    qualify fitted is not null or not is_spanned or is_stop
),

strategies as (
    select
        session_key, driver_number,
        list_sort(list({ first_lap: first_lap, compound: compound, stated_age: stated_age, is_contested: is_contested }))
            as strategy
    from stints
    group by all
),

bounded as (
    select *, strategy[stint_number + 1].first_lap - 1 as next_stop_lap
    from (select *, generate_subscripts(strategy, 1) as stint_number, unnest(strategy, recursive := true) from strategies)
),

-- A set comes to a race with few laps on it, and gains more only by being run earlier in that race.
judged as (
    select
        *,
        coalesce(next_stop_lap, final_lap) as last_lap,
        coalesce(list_sum(list_transform(
            range(1, stint_number),
            lambda n: if(strategy[n].compound = compound, strategy[n + 1].first_lap - strategy[n].first_lap, 0)
        )), 0) as earlier_laps,
        (stated_age not between 0 and if(is_race, oldest_race_set_laps(), oldest_set_laps()) + earlier_laps) is true
            as has_impossible_age,
        needs_two_compounds and compound not in ('INTERMEDIATE', 'WET')
            and list_filter(strategy, lambda stint: stint.compound is distinct from compound) = [] as breaks_compound_rule
    from bounded
    inner join cars using (session_key, driver_number)
)

select
    *,
    if(has_impossible_age, null, stated_age) as tyre_age_at_start_laps,
    case
        when breaks_compound_rule then 'one_compound'
        when has_impossible_age then 'impossible_age'
        when is_contested then 'misplaced'
        -- Neither laps nor stints reach the finish, so a later stop may be unknown.
        when is_race and next_stop_lap is null and greatest(held_to, stated_to) < final_lap - stint_end_slack_laps()
            then 'cut_short'
    end as doubt_reason,
    doubt_reason is not null as is_tyre_data_doubtful
from judged
