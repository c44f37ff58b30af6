import { podiumBacktest } from "../../gold/models/podium_backtest.js";
import { podiumPredictions } from "../../gold/models/podium_predictions.js";
import type { TableName } from "../../schemas/declare/table.js";
import type { Tables } from "../results/tables.js";
import { FIRST_FORECAST_SEASON } from "./settings.js";
import type { Championship, Entrant, Offer, Standing, Weekend } from "./weekend.js";

type Round = Weekend["race"] & {
  readonly has_result: boolean;
  readonly race_points: readonly number[];
  readonly sprint_points: readonly number[];
  readonly fastest_lap_points: number;
};

type OfRace<Row> = Row & { readonly race_ref: string };

/** The queries for all that the model reads. Each has a `season` and a `race_ref`. */
export interface Inputs {
  readonly rounds: string;
  readonly entrants: string;
  readonly standings: string;
}

export async function selectInputs(tables: Tables): Promise<Inputs> {
  const from = async (table: TableName): Promise<string> => `(${await tables.select(table)})`;
  const calendar = await from("silver.race_calendar");
  const standingsOf = async (who: Championship): Promise<string> => `
    select season, race_ref, '${who}' as championship, ${who}_ref as competitor_ref, ${who}_name as name, position,
      coalesce(points, 0) as points, coalesce(wins, 0) as wins, can_win_title, has_clinched_title
    from ${await from(`gold.${who}_championship`)}
    where season >= ${FIRST_FORECAST_SEASON} and ${who}_ref is not null
    qualify bool_and(is_excluded or points + points_available is not null) over (partition by race_ref)`;
  return {
    rounds: `
      select season, round, race_ref, circuit_ref, race_date, race_name, has_result, race_points, sprint_points, fastest_lap_points
      from ${calendar} join (select race_id, columns('_points$') from ${await from("silver.scoring_rules")}) using (race_id)
      where race_ref is not null and race_date is not null and (not is_cancelled or has_sprint_result)
      qualify row_number() over (partition by race_ref order by has_result desc, race_id desc) = 1`,
    entrants: selectEntrants({
      calendar,
      entries: await from("silver.race_entries"),
      sessions: await from("silver.session_entries"),
      podiums: `(select race_id, driver_id, probability from ${await from(podiumBacktest.name)}
        union all select race_id, driver_id, probability from ${await from(podiumPredictions.name)})`,
    }),
    standings: `(${await standingsOf("driver")}) union all (${await standingsOf("constructor")})`,
  };
}

/** Those of each race that has qualified, and those expected at the next race until it does. */
function selectEntrants({ calendar, entries, sessions, podiums }: Record<string, string>): string {
  return `
    with entered as (
        select season, race_ref, driver_ref, driver_name, constructor_ref, constructor_name, lineage, has_result,
          -- The grid stands in for a qualifying that no source has.
          if(count(qualifying_position) over race > 0, qualifying_position, grid_position) as qualifying,
          if(is_pit_lane_start, null, coalesce(grid_position, qualifying_position)) as grid,
          position, coalesce(is_start, false) as is_start, probability as podium_probability
        from ${entries}
        left join (select race_id, driver_id, min(probability) as probability from ${podiums} group by all) using (race_id, driver_id)
        where driver_ref is not null and race_ref is not null
        window race as (partition by race_id)
        qualify row_number() over (partition by race_ref, driver_ref order by race_id desc, driver_id) = 1
    ),
    last_race as (
        from entered where race_ref = (select max(race_ref) from entered)
    ),
    next_race as (
        select season, round, race_ref from ${calendar}
        where not is_cancelled and race_ref > (select max(race_ref) filter (has_result) from last_race)
        order by race_ref limit 1
    ),
    teams as (
        select constructor_ref, arg_max((constructor_name, lineage), (race_ref, driver_ref)) as team from entered group by all
    ),
    -- Reserve drivers take part in the first practice, so it counts only when there is no earlier race of the season.
    seen_this_weekend as (
        select race_ref, driver_ref, arg_max(driver_name, session_start) as driver_name,
          arg_max(constructor_ref, session_start) as constructor_ref, arg_max(team_name, session_start) as team_name,
          max(session_start) as last_seen
        from ${sessions} join next_race using (race_ref)
        where driver_ref is not null and constructor_ref is not null and (session_name <> 'Practice 1' or round = 1)
        group by all
    ),
    known as (
        select driver_ref, driver_name, constructor_ref, coalesce(team[1], team_name) as constructor_name,
          coalesce(team[2], constructor_ref) as lineage
        from seen_this_weekend left join teams using (constructor_ref)
        qualify row_number() over (partition by constructor_ref order by last_seen desc, driver_ref) <= 2
    ),
    -- A driver of the last race keeps the seat until the team is seen with two others.
    expected as (
        from known
        union all
        select driver_ref, driver_name, constructor_ref, constructor_name, lineage
        from last_race anti join known using (driver_ref)
        where (select count(*) from known where known.lineage = last_race.lineage) < 2
          and (season = (select season from next_race) or not exists (from known))
    ),
    -- On a sprint weekend qualifying can come before the second practice.
    practices as (
        select race_ref, driver_ref, [${[1, 2, 3].map((number) => `min(position) filter (session_name = 'Practice ${number}')`)}] as practice
        from ${sessions} join (select race_ref, has_sprint from ${calendar}) using (race_ref)
        where session_name = 'Practice 1' or not has_sprint
        group by all
    )
    select * exclude (has_result) replace (coalesce(practice, []) as practice, coalesce(is_start, false) as is_start)
    from (from entered union all by name select season, race_ref, expected.* from next_race, expected)
    left join practices using (race_ref, driver_ref)`;
}

/** For each race, a digest of all that it adds to what is known. That includes its season's calendar. */
export async function digestRaces(
  { db }: Tables,
  { rounds, entrants, standings }: Inputs,
): Promise<Record<string, string>> {
  const rows = await db.rows<OfRace<{ digest: string }>>(`
    with parts as (
        select race_ref, hash(each) as digest from (${entrants}) as each
        union all
        select race_ref, hash(each) from (${standings}) as each
    ),
    calendar as (
        select race_ref,
          hash(each) + sum(hash(round, race_points, sprint_points, fastest_lap_points)) over (partition by season) as digest
        from (${rounds}) as each
    )
    select race_ref, hash(sum(parts.digest) + min(calendar.digest))::varchar as digest
    from parts join calendar using (race_ref) group by all order by race_ref`);
  return Object.fromEntries(rows.map(({ race_ref, digest }) => [race_ref, digest]));
}

/** The weekends that have entrants, in the seasons after this one, in order. */
export async function loadWeekends({ db }: Tables, inputs: Inputs, afterSeason: number): Promise<Weekend[]> {
  const load = <Row>(query: string, order: string): Promise<Row[]> =>
    db.rows<Row>(`from (${query}) where season > ${afterSeason} order by ${order}`);
  const rounds = await load<Round>(inputs.rounds, "race_ref");
  const entrants = byRace(await load<OfRace<Entrant>>(inputs.entrants, "race_ref, driver_ref"));
  const standings = byRace(await load<OfRace<Standing>>(inputs.standings, "race_ref, position, competitor_ref"));
  return rounds
    .filter(({ race_ref }) => entrants.has(race_ref))
    .map((round) => {
      const { has_result, race_points, sprint_points: _sprint, fastest_lap_points: _fastestLap, ...race } = round;
      const later = rounds.filter((each) => each.season === race.season && each.round > race.round);
      return {
        race,
        hasResult: has_result,
        entrants: entrants.get(race.race_ref)!,
        points: race_points,
        standings: standings.get(race.race_ref) ?? [],
        offers: [
          ...(has_result ? [] : [grandPrixOf(round)]),
          ...later.flatMap((each) => [sprintOf(each), grandPrixOf(each)]),
        ].filter(({ points }) => points.length > 0),
      };
    });
}

function grandPrixOf({ race_points, fastest_lap_points }: Round): Offer {
  return { points: race_points, fastestLapPoints: fastest_lap_points, isGrandPrix: true };
}

function sprintOf({ sprint_points }: Round): Offer {
  return { points: sprint_points, fastestLapPoints: 0, isGrandPrix: false };
}

function byRace<Row>(rows: readonly OfRace<Row>[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) groups.set(row.race_ref, [...(groups.get(row.race_ref) ?? []), row]);
  return groups;
}
