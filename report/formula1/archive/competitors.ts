import type { ScopedQuery } from "../../dataset.js";
import { doubtsOf, NOTES } from "./columns.js";
import type { Pages } from "./volumes.js";

type Competitor = "driver" | "constructor";

const TALLIES = `first_season, last_season, titles, entries, starts, wins, wins_rank, podiums, poles,
        fastest_laps, points_scored, best_position, is_provisional, is_partial`;

function seasons(competitor: Competitor): ScopedQuery {
  return (scope) => `
    with excluded as (
        select season, ${competitor}_ref, is_excluded from gold.${competitor}_championship where is_latest_round
    )
    select ${competitor}_ref, season, championship_position, championship_points, is_champion, is_excluded, starts, wins,
        podiums, poles, fastest_laps, differs_from_results, is_provisional, is_partial
    from gold.${competitor}_seasons
    left join excluded using (season, ${competitor}_ref)
    where ${scope}
    order by season`;
}

function results(competitor: Competitor, partner: Competitor): ScopedQuery {
  return (scope) => `
    select ${competitor}_ref, race_ref, race_name, ${partner}_ref, ${partner}_name, grid_position, position_text, points,
        status, ${NOTES},
        ${doubtsOf("Race")}
    from gold.grand_prix_results
    where ${scope}
    order by race_ref, position_order, result_id`;
}

// Those who have only practised or qualified have no career yet, but other pages name them.
export const DRIVER_PAGES: Pages = {
  refColumn: "driver_ref",
  queries: {
    career: (scope) => `
    with named as (
        select driver_ref, driver_name, birth_date from silver.race_entries
        union select driver_ref, driver_name, null from gold.session_results
    ),
    drivers as (
        select driver_ref, max(driver_name) as name, max(birth_date) as birth_date from named group by driver_ref
    )
    select driver_ref, coalesce(driver_name, name, driver_ref) as name, driver_nationality as nationality, birth_date,
        grand_slams, ${TALLIES}
    from drivers
    left join gold.driver_careers using (driver_ref)
    where ${scope}`,
    seasons: seasons("driver"),
    results: results("driver", "constructor"),
    teammates: (scope) => `
    with starters as (
        select race_ref, season, constructor_ref, driver_ref, driver_name, position, is_provisional,
            if(has_doubtful_qualifying, null, qualifying_position) as qualifying_position
        from silver.race_entries
        -- Most of the Indianapolis 500's field bought the same car.
        where is_start and not (circuit_ref = 'indianapolis' and season <= 1960)
    ),
    own as (from starters where ${scope})
    select own.driver_ref, mate.driver_ref as teammate_ref, max(mate.driver_name) as teammate_name,
        min(own.season) as first_season, max(own.season) as last_season, count(*) as races,
        count_if(own.qualifying_position < mate.qualifying_position) as qualifying_ahead,
        count_if(own.qualifying_position > mate.qualifying_position) as qualifying_behind,
        count_if(own.position < mate.position) as races_ahead, count_if(own.position > mate.position) as races_behind,
        bool_or(own.is_provisional) as is_provisional
    from own
    inner join starters as mate using (race_ref, constructor_ref)
    where mate.driver_ref <> own.driver_ref
    group by own.driver_ref, mate.driver_ref
    order by races desc, first_season, teammate_ref`,
  },
};

export const TEAM_PAGES: Pages = {
  refColumn: "constructor_ref",
  queries: {
    career: (scope) => `
    with named as (
        select constructor_ref, constructor_name from silver.race_entries
        union select constructor_ref, team_name from gold.session_results
    ),
    teams as (select constructor_ref, max(constructor_name) as name from named group by constructor_ref)
    select constructor_ref, coalesce(constructor_name, name, constructor_ref) as name,
        constructor_nationality as nationality, ${TALLIES}
    from teams
    left join gold.constructor_careers using (constructor_ref)
    where ${scope}`,
    seasons: seasons("constructor"),
    results: results("constructor", "driver"),
    drivers: (scope) => `
    select constructor_ref, driver_ref, max(driver_name) as driver_name, min(season) as first_season,
        max(season) as last_season, count(distinct race_ref) filter (is_start) as starts,
        count(distinct race_ref) filter (position = 1) as wins, count(distinct race_ref) filter (position <= 3) as podiums,
        min(position) as best_position, bool_or(is_provisional) as is_provisional
    from gold.grand_prix_results
    where ${scope}
    group by constructor_ref, driver_ref
    order by wins desc, podiums desc, starts desc, driver_ref`,
    marque: (scope) => `
    with members as (
        select marque, wins as marque_wins, titles as marque_titles, unnest(constructor_refs) as constructor_ref
        from gold.marque_careers
        where len(constructor_refs) > 1
    ),
    own as (from members where ${scope})
    select own.constructor_ref, marque, own.marque_wins, own.marque_titles, careers.constructor_ref as relative_ref,
        constructor_name as relative_name, first_season, last_season, starts, wins, titles, is_provisional, is_partial
    from own
    inner join members using (marque)
    inner join gold.constructor_careers as careers on careers.constructor_ref = members.constructor_ref
    order by first_season, starts desc, relative_ref`,
    lineage: (scope) => `
    with spells as (
        select lineage, constructor_ref, max(seasons.constructor_name) as name, min(season) as first_season,
            max(season) as last_season, sum(starts) as starts, sum(wins) as wins, count_if(is_champion) as titles,
            bool_or(is_provisional) as is_provisional, bool_or(is_partial) as is_partial
        from silver.constructor_lineage as lineages
        inner join gold.constructor_seasons as seasons using (constructor_id)
        where season >= lineages.first_season
        group by lineage, constructor_ref
    ),
    own as (select lineage, constructor_ref from spells where ${scope})
    select own.constructor_ref, spells.constructor_ref as relative_ref, name as relative_name, first_season, last_season,
        starts, wins, titles, is_provisional, is_partial
    from own
    inner join spells using (lineage)
    order by first_season, relative_ref`,
  },
};
