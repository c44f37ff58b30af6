with stated as materialized (
    select
        season, meeting_key, session_key, driver_number, stint_number, lap_end,
        tyre_age_at_start_laps as stated_age,
        if(compound like '%UNKNOWN', null, compound) as compound,
        coalesce(lap_start, lag(lap_end) over car + 1, if(stint_number = 1, 1, null)) as stated_start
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
    where visit_kind <> 'drive_through'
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

-- A stint is said to start on the in-lap, the out-lap or the lap after, but in the same way throughout a session.
offsets as (
    select
        stated.* exclude (season, meeting_key), runs, stops, is_race,
        stint_number = 1 or (stated_start <= 1 and stint_number = min(stint_number) over car) as is_first,
        list_filter(runs, lambda lap: lap > 1 and abs(lap - stated_start) <= 1 and stint_number > 1) as near_runs,
        count(*) filter (where list_contains(near_runs, stated_start)) over session as on_time,
        count(*) filter (where list_contains(near_runs, stated_start - 1)) over session as after,
        count(*) filter (where list_contains(near_runs, stated_start + 1)) over session as before,
        case greatest(on_time, before, after) when on_time then 0 when before then 1 else -1 end as usual_shift
    from stated
    inner join cars using (session_key, driver_number)
    where stated_start <= final_lap and (lap_end is distinct from 0 or list_contains(runs, 2))
    window session as (partition by session_key), car as (partition by session_key, driver_number)
),

-- A stint is confirmed by a run that starts with it. One that names the same compound again may be no new set.
confirmed as (
    select
        * exclude (on_time, after, before, near_runs),
        if(is_first, 1, list_sort(list_transform(
            near_runs, lambda lap: { distance: abs(lap - stated_start - usual_shift), lap: lap }
        ))[1].lap) as confirmed_run,
        coalesce(confirmed_run, list_filter(runs, lambda lap: lap <= stated_start)[-1], 1) as home_run,
        list_filter(runs, lambda lap: lap > home_run)[1] as next_run,
        lap_end + least(usual_shift, 0) as stated_end
    from offsets
),

echoes as (
    select
        *,
        coalesce(is_race and compound = lag(compound) over car
            and (confirmed_run is null or confirmed_run = lag(confirmed_run) over car), false) as is_echo,
        list(confirmed_run) over (partition by session_key, driver_number) as taken_runs
    from confirmed
    window car as (partition by session_key, driver_number order by stint_number)
),

-- With as many sets as runs they pair off in order, however early or late each was named.
-- Otherwise a stint that starts in mid-run goes to the neighbouring stop that has none.
aligned as (
    select
        * exclude (runs, stops, taken_runs),
        case
            when is_race and not is_echo and count(*) over sets = len(runs) and bool_or(is_first) over sets
                then runs[row_number() over (sets order by stint_number)]
            when confirmed_run is not null and not is_echo then confirmed_run
            when list_contains(stops, next_run) and not list_contains(taken_runs, next_run) and (
                home_run = 1 or list_contains(taken_runs, home_run) or next_run - stated_start < stated_start - home_run
            ) then next_run
            else home_run
        end as run,
        run is distinct from confirmed_run as is_moved
    from echoes
    window sets as (partition by session_key, driver_number, is_echo)
),

chosen as (
    select
        session_key, driver_number, run, compound, is_moved,
        -- The age was stated for another lap, or for another set.
        if(is_moved and is_race, null, stated_age) as stated_age,
        max(stated_end) over (partition by session_key, driver_number, run) as covered_to,
        list({ run: home_run, compound: compound }) filter (where coalesce(stated_end >= home_run, true))
            over (partition by session_key, driver_number) as namings
    from aligned
    qualify row_number() over (
        partition by session_key, driver_number, run order by is_echo, is_moved, if(is_moved, stint_number, -stint_number)
    ) = 1
),

-- A halt that no stint follows is on unknown tyres, unless it was no stop and the stint before spans it.
stints as (
    select
        season, meeting_key, session_key, driver_number, is_race, needs_two_compounds, final_lap,
        run as first_lap, compound, stated_age,
        coalesce(
            run <= last_value(if(is_moved is null, null, coalesce(covered_to, final_lap)) ignore nulls) over car, false
        ) as is_spanned,
        coalesce(is_moved, is_spanned)
            or coalesce(len(list_filter(namings, lambda named: named.run = run and named.compound <> compound)) > 0, false)
            as is_contested,
        is_race and greatest(held_to, stated_to) < final_lap - stint_end_slack_laps() as is_cut_short
    from (select *, unnest(runs) as run from cars)
    left join chosen using (session_key, driver_number, run)
    window car as (partition by session_key, driver_number order by run)
    qualify is_moved is not null or not is_spanned or list_contains(stops, run)
),

bounded as (
    select
        *,
        row_number() over car as stint_number,
        coalesce(lead(first_lap) over car - 1, final_lap) as last_lap
    from stints
    window car as (partition by session_key, driver_number order by first_lap)
),

-- A set comes to a race with few laps on it, and gains more only by being run earlier in that race.
judged as (
    select
        *,
        coalesce(stated_age not between 0 and if(is_race, oldest_race_set_laps(), oldest_set_laps()) + coalesce(
            sum(last_lap - first_lap + 1) over (
                partition by session_key, driver_number, compound
                order by first_lap rows between unbounded preceding and 1 preceding
            ), 0
        ), false) as has_impossible_age,
        needs_two_compounds and count(compound) over car = count(*) over car and min(compound) over car = max(compound) over car
            and compound not in ('INTERMEDIATE', 'WET') as breaks_compound_rule
    from bounded
    window car as (partition by session_key, driver_number)
)

select
    *,
    if(has_impossible_age, null, stated_age) as tyre_age_at_start_laps,
    case
        when breaks_compound_rule then 'one_compound'
        when has_impossible_age and not is_contested then 'impossible_age'
        when is_contested then 'misplaced'
        when is_cut_short and last_lap = final_lap then 'cut_short'
    end as doubt_reason,
    doubt_reason is not null as is_tyre_data_doubtful
from judged
