-- The most that can be kept of the `offers` still to come, when only the best `counted` results count.
create macro most_gained(scores, offers, counted) as
    best_results(list_concat(scores, offers), counted) - best_results(scores, counted);

-- Adds who can still win to the rows of championship(). `offers` has, for each race, the most that one competitor can
-- take from its Grand Prix and its sprint, and the `winning_places` that go with it.
create macro with_title_race(standings, offers) as table
with rounds as materialized (
    select offers.*, season, round, has_result, is_final_round
    from query_table(offers) as offers
    join silver.race_calendar using (race_id)
),

rounds_left as (
    select
        now.race_id,
        later.* exclude (race_id),
        if(later.race_id = now.race_id, if(now.has_result, 0, later.race_offer), later.race_offer + later.sprint_offer) as offer
    from rounds as now
    join rounds as later on later.season = now.season and later.round >= now.round
),

rest_of_season as (
    select
        race_id,
        list(offer) filter (season_half = 1) as first_half_offers,
        list(offer) filter (season_half = 2) as second_half_offers,
        max(results_counted) filter (season_half = 1) as first_half_limit,
        max(results_counted) filter (season_half = 2) as second_half_limit,
        flatten(list(winning_places) filter (offer > 0 and race_offer > 0)) as winning_places,
        count(results_counted) > 0 as drops_scores,
        best_results(first_half_offers, first_half_limit) + best_results(second_half_offers, second_half_limit) as on_offer
    from rounds_left
    group by race_id
    -- The calendar must reach the finale, and lack no round on the way.
    having bool_or(is_final_round) and count(*) > max(round) - min(round)
),

leaders as (
    select race_id, arg_min({competitor_id: competitor_id, points: points, position: position, countback: countback},
        (-points, position, countback, competitor_id)) as leader
    from query_table(standings)
    where not is_excluded and points is not null
    group by race_id
),

-- A competitor's best case is to win everything that is left while nobody else scores, so only the leader has to be passed.
best_cases as (
    select
        race_id,
        competitor_id,
        case
            when drops_scores is not true or on_offer = 0 then on_offer
            when not (follows_gap or differs_from_results) then
                most_gained(first_half_scores, first_half_offers, first_half_limit)
                + most_gained(second_half_scores, second_half_offers, second_half_limit)
        end as points_available,
        competitor_id = leader.competitor_id as is_leader,
        case
            when is_excluded then false
            when is_leader then true
            when round(points + coalesce(points_available, on_offer) - leader.points, 3) < 0 then false
            when points_available is null then null
            when round(points + points_available - leader.points, 3) > 0 then true
            when on_offer = 0 then position = leader.position
            -- The countback needs every place so far.
            when not follows_gap then list_sort(countback || winning_places) <= leader.countback
        end as can_win_title,
        -- Somebody who has not yet raced is a rival too.
        points >= on_offer as is_beyond_newcomers
    from query_table(standings)
    left join rest_of_season using (race_id)
    left join leaders using (race_id)
),

challenges as (
    select
        race_id,
        case
            when bool_or(can_win_title) then true
            when count(can_win_title) = count(*) then false
        end as is_challenged
    from best_cases
    where not is_leader
    group by race_id
)

select
    standings.*,
    points_available,
    can_win_title,
    coalesce(is_leader, false) and is_beyond_newcomers and (challenges.race_id is null or not is_challenged) as has_clinched_title
from query_table(standings) as standings
left join best_cases using (race_id, competitor_id)
left join challenges on challenges.race_id = standings.race_id;
