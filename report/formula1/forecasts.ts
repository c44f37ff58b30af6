import { LAST_TUNING_SEASON } from "../../ml/podium/podium-model.js";
import type { ScopedQuery } from "../dataset.js";

const TEAMS = `left join (select season, constructor_ref, team_name, team_colour from gold.season_teams)
        using (season, constructor_ref)`;

export const ratings: ScopedQuery = (scope) => `
    select season, driver_ref, driver_name, rating, rating_error, starts, constructor_ref,
        coalesce(team_name, constructor_name) as team_name, team_colour, car_rating, car_rating_error
    from gold.driver_ratings
    ${TEAMS}
    where ${scope}
    order by rating desc, driver_ref`;

export const FORECAST_QUERIES = {
  // The latest race with a result, and the one after it. Neither needs a model.
  races: `
    with latest as (select max(race_ref) as latest_ref from silver.race_calendar where has_result)
    select season, round, race_date, race_ref, race_name, circuit_ref, circuit_name, has_result, is_final_round
    from silver.race_calendar, latest
    where race_ref >= latest_ref and not is_cancelled
    order by race_ref
    limit 2`,
  chances: `
    select season, race_ref, race_name, race_date, stage, driver_ref, driver_name, constructor_ref,
        coalesce(team_name, constructor_name) as team_name, team_colour, win_probability, podium_probability,
        expected_points, grid_position, coalesce(has_result, false) as has_result, position, is_provisional
    from gold.race_forecasts
    ${TEAMS}
    left join (select race_ref, driver_ref, grid_position, has_result, position, is_provisional from silver.race_entries)
        using (race_ref, driver_ref)
    where race_ref = (select max(race_ref) from gold.race_forecasts)
    order by stage, win_probability desc, podium_probability desc, driver_ref`,
  titleOdds: `
    select season, round, race_name, is_after_sprint, championship, competitor_ref,
        coalesce(driver_name, team_name, constructor_name) as name, team_colour, title_probability, is_provisional
    from (
        select odds.* replace (coalesce(odds.constructor_ref, seasons.constructor_ref) as constructor_ref)
        from gold.title_odds as odds left join gold.driver_seasons as seasons using (season, driver_ref)
    )
    ${TEAMS}
    left join (select race_ref, bool_or(is_provisional) as is_provisional from gold.driver_championship group by race_ref)
        using (race_ref)
    where race_ref = (select max(race_ref) from gold.title_odds) and title_probability > 0
    order by championship desc, title_probability desc, competitor_ref`,
  ratings: ratings("season = (select max(season) from gold.driver_ratings)"),
  // The rule of thumb is the winner of the race before or, after qualifying, the driver on pole.
  raceRecord: `
    with results as (
        select race_ref, driver_ref, top_3, coalesce(position = 1, false) as is_win, grid_position = 1 as is_pole,
            dense_rank() over (order by race_ref) as race_number
        from silver.race_entries
        where has_result
    ),
    winners as (select race_number + 1 as race_number, driver_ref, true as won_last_race from results where is_win),
    judged as (
        select season, stage, win_probability, is_win, top_3,
            if(stage = 'after_qualifying', is_pole, won_last_race) as is_rule_of_thumb,
            row_number() over (partition by race_ref, stage order by win_probability desc, driver_ref) = 1 as is_favourite,
            row_number() over (partition by race_ref, stage order by podium_probability desc, driver_ref) <= 3 as is_tipped
        from gold.race_forecasts
        inner join results using (race_ref, driver_ref)
        left join winners using (race_number, driver_ref)
    )
    select stage, season > ${LAST_TUNING_SEASON} as is_after_tuning, min(season) as first_season, max(season) as last_season,
        count(*) filter (is_favourite) as races, count(*) filter (is_favourite and is_win) as favourite_wins,
        round(avg(win_probability) filter (is_favourite), 4) as favourite_given,
        count(*) filter (is_rule_of_thumb and is_win) as rule_of_thumb_wins,
        round(avg(top_3::integer) filter (is_tipped), 4) as podium_places_named
    from judged
    group by all
    order by is_after_tuning desc, stage desc`,
  // Odds of 1 mean that no rival can win, so they name the champions.
  titleRecord: `
    with champions as (
        select distinct season, championship, competitor_ref as champion_ref from gold.title_odds where title_probability = 1
    ),
    judged as (
        select season, round, championship, title_probability, competitor_ref = champion_ref as is_champion,
            title_probability between 0.8 and 0.99 as is_strong,
            coalesce(driver_name, constructor_name, competitor_ref) as name
        from gold.title_odds inner join champions using (season, championship)
    )
    select season > ${LAST_TUNING_SEASON} as is_after_tuning, min(season) as first_season, max(season) as last_season,
        count(distinct (season, championship)) as titles, count(*) filter (is_strong) as strong_favourites,
        round(avg(title_probability) filter (is_strong), 4) as given,
        round(avg(is_champion::integer) filter (is_strong), 4) as took_title,
        unnest(min({longest_odds: title_probability, outsider: name, outsider_season: season, outsider_round: round})
            filter (is_champion))
    from judged
    group by is_after_tuning
    order by is_after_tuning desc`,
};
