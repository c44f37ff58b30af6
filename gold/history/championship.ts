import type { Check } from "../../schemas/declare/check.js";
import { type Columns, column } from "../../schemas/declare/column.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RANK_MACROS, RECORDED_MACROS, RULINGS_MACROS, TOTALS_MACROS } from "../../silver/joined/macros.js";

export const CHAMPIONSHIP_MACROS = [
  RANK_MACROS,
  RECORDED_MACROS,
  RULINGS_MACROS,
  TOTALS_MACROS,
  new URL("championship.macros.sql", import.meta.url),
  new URL("title-race.macros.sql", import.meta.url),
];

export const HOW_DERIVED =
  "Published standings, F1DB's or the history's, are used where there are any, since only they know every ruling. " +
  "Otherwise the standings are derived from results and sprints under `silver.scoring_rules`, with ties broken by countback. " +
  "Nothing is derived after a gap in `silver.race_calendar`.";

export const STANDING: Columns = {
  position: column.integer(
    "Place in the championship. Null when excluded, and from 2025 until a first classified finish.",
  ),
  points: column.double("Points that count towards the championship so far."),
  points_scored: column.double("All points scored so far, before any were dropped or deducted. Null after a gap."),
  points_behind_leader: column.double("The leader's points minus these. Null when excluded."),
  points_available: column.double(
    "The most that this competitor can still add to `points`, after any dropped scores. Null when the rest of the calendar is not known.",
  ),
  can_win_title: column.boolean(
    "Winning everything that is left, while nobody else scores, would take the title or tie for it beyond countback. Null when that cannot be told.",
  ),
  has_clinched_title: column.boolean("Nobody else can win the title. Null when that cannot be told."),
  wins: column.integer("Grands Prix won so far in the season."),
  podiums: column.integer("Grand Prix podiums so far in the season. Null after a gap."),
  is_excluded: column.boolean("Excluded from the championship."),
  ...history("is_final_round"),
  is_latest_round: column.boolean("The season's last round with standings so far."),
  is_after_sprint: column.boolean("The round's sprint is counted, and its Grand Prix has no result yet."),
  basis: column.text("published or derived."),
  ...history("is_provisional"),
  derived_points: column.double("The points that count, by the results alone. Null after a gap."),
  ...history("differs_from_results"),
};

export function standingsChecks(who: "driver" | "constructor"): Check[] {
  const title = `concat(season, ' ${who}s'' championship: ')`;
  return [
    {
      name: "published standings are those of the results",
      severity: "warn",
      sql: `select season, ${who}_id, ${who}_ref, arg_max(race_id, round) as race_id, max(race_ref) as race_ref,
          concat(${title}, 'after the ', arg_max(race_name, round), ' ', coalesce(${who}_name, '${who} ' || ${who}_id),
            arg_max(case
              when basis = 'derived' then ' is missing from the published standings. The points are derived and marked, with no place.'
              when points_differ(points, coalesce(derived_points, 0)) then printf(
                ' has %g points in the published standings and %g by the results. The published figure is shown and marked.',
                points, coalesce(derived_points, 0))
              else ' has other wins in the published standings than by the results. The published figure is shown and marked.'
            end, round),
            if(count(*) > 1, ' The two differ from round ' || min(round) || '.', '')) as doubt
        from (from built qualify bool_or(basis = 'published') over (partition by race_id))
        where differs_from_results
        group by season, ${who}_id, ${who}_ref, ${who}_name order by season desc, doubt`,
    },
    {
      name: "F1DB and the history publish the same points",
      severity: "warn",
      sql: `select built.season, ${who}_id, ${who}_ref, arg_max(race_id, built.round) as race_id, max(race_ref) as race_ref,
          'settled' as severity,
          concat(built.season, ' ${who}s'' championship: after the ', arg_max(race_name, built.round), ' ', ${who}_name,
            arg_max(printf(' has %g points by F1DB and %g by the history. The lake shows %g, as the results give.',
              f1db.points, history.points, built.points), built.round)) as doubt
        from built
        join (select race_id, ${who}_id, sum(points) as points from silver.f1db_${who}_standings group by all) as f1db
          using (race_id, ${who}_id)
        join silver.${who}_standings as history using (race_id, ${who}_id)
        where points_differ(f1db.points, history.points) and not differs_from_results and not built.is_excluded
        group by built.season, ${who}_id, ${who}_ref, ${who}_name order by built.season desc, doubt`,
    },
    {
      name: "published places follow the points",
      severity: "warn",
      sql: `select season, arg_max(race_id, round) as race_id, max(race_ref) as race_ref,
          concat(${title}, 'after the ', arg_max(race_name, round),
            ' the published places repeat, or are not in order of points. They are shown as published.') as doubt
        from (
          from built where basis = 'published' and position is not null window places as (partition by race_id order by position, points)
          qualify points > lag(points) over places or points <> lag(points) over places and position = lag(position) over places
        )
        group by season order by season desc`,
    },
    {
      name: "standings are published only for rounds with results",
      severity: "warn",
      sql: `select season, race_id, race_ref, 'settled' as severity,
          concat(${title}, 'the history has standings after the ', race_name, ' but no result of it. They are left out.') as doubt
        from silver.race_calendar semi join silver.${who}_standings using (race_id)
        where not accepts_published_standings and not is_in_history and (gap is not null or not has_sprint_result) order by race_ref desc`,
    },
  ];
}
