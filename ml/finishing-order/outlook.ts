// Reads the stored forecasts for `predict`. A record counts only what had been settled before the race in question.
import { formatTable } from "../../common/text-table.js";
import { counted, printable } from "../../common/wording.js";
import { raceForecasts } from "../../gold/models/race_forecasts.js";
import { titleOdds } from "../../gold/models/title_odds.js";
import { paragraphs } from "../describe.js";
import type { Tables } from "../results/tables.js";
import type { Chances, Stage } from "./forecast-race.js";

interface Round {
  readonly season: number;
  readonly round: number;
}

export interface StoredForecast extends Chances {
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly constructor_name: string | null;
}

/** Smaller chances of a title are not listed. */
const LEAST_SHOWN = 0.005;

/** The likeliest winner first. */
export async function readForecasts(tables: Tables, { season, round }: Round, stage: Stage): Promise<StoredForecast[]> {
  if (tables.rowCount(raceForecasts.name) === 0) return [];
  return tables.db.rows<StoredForecast>(
    `from (${await tables.select(raceForecasts.name)})
    where season = $1 and round = $2 and stage = $3 order by win_probability desc, driver_ref`,
    [season, round, stage],
  );
}

export async function describeRecord(tables: Tables, { season, round }: Round, stage: Stage): Promise<string> {
  if (tables.rowCount(raceForecasts.name) === 0) return "";
  const record = await tables.db.row<Record<"races" | "won" | "given" | "podiums", number>>(
    `with judged as (
        select win_probability, coalesce(position = 1, false) as is_win, top_3,
          row_number() over (partition by race_ref order by win_probability desc, driver_ref) = 1 as is_favourite,
          row_number() over (partition by race_ref order by podium_probability desc, driver_ref) <= 3 as is_tipped
        from (from (${await tables.select(raceForecasts.name)}) where (season, round) < ($1, $2) and stage = $3)
        join (${await tables.select("silver.race_entries")}) using (race_ref, driver_ref)
        where has_result
    )
    select count(*) filter (is_favourite) as races, avg(is_win::integer) filter (is_favourite) as won,
      avg(win_probability) filter (is_favourite) as given, avg(top_3::integer) filter (is_tipped) as podiums
    from judged`,
    [season, round, stage],
  );
  if (record.races === 0) return "No earlier race has such a forecast, so there is no record to judge it by.";
  return (
    `In ${counted(record.races, "earlier race")}, the favourite ${stage.replace("_", " ")} won ${percent(record.won)} of the time, ` +
    `having been given ${percent(record.given)} on average.\n` +
    `The three likeliest for the podium took ${percent(record.podiums)} of its places.`
  );
}

/** The latest odds before the Grand Prix. There are none before a season's first. */
export async function describeTitleOdds(tables: Tables, { season, round }: Round): Promise<string> {
  if (tables.rowCount(titleOdds.name) === 0) return "";
  const odds = `(${await tables.select(titleOdds.name)})`;
  const rows = await tables.db.rows<{ round: number; championship: string; name: string; title_probability: number }>(
    `select round, championship, coalesce(driver_name, constructor_name, competitor_ref) as name, title_probability
    from ${odds} where season = $1 and (round < $2 or round = $2 and is_after_sprint)
    qualify round = max(round) over () and title_probability >= ${LEAST_SHOWN}
    order by championship desc, title_probability desc, competitor_ref`,
    [season, round],
  );
  const after = rows[0]?.round;
  if (after === undefined) return "";
  const record = await tables.db.row<Record<"seasons" | "won" | "given", number>>(
    `with lengths as (
        select season, max(round) as rounds from (${await tables.select("silver.race_calendar")}) group by season
    ),
    favourites as (
        select season, arg_min(driver_ref, (-title_probability, driver_ref)) as driver_ref, max(title_probability) as given
        from ${odds} join lengths using (season)
        where championship = 'driver' and season < $1
          and round = greatest(floor(rounds * (select $2 / rounds from lengths where season = $1)), 1)
        group by season
    ),
    champions as (
        select season, min(driver_ref) as champion from (${await tables.select("gold.driver_championship")})
        where has_clinched_title group by season
    )
    select count(*) as seasons, count(*) filter (driver_ref = champion) as won, avg(given) as given
    from favourites join champions using (season)`,
    [season, Math.min(after, round - 1)],
  );
  const table = rows.map(({ championship, name, title_probability }) => ({
    title: `${championship}s'`,
    contender: printable(name),
    // Rounding must not crown anybody.
    title_pct: title_probability === 1 ? 100 : Math.min(Math.round(100 * title_probability), 99),
  }));
  return paragraphs(
    `Title odds after ${after === round ? "the sprint" : `round ${after}`}`,
    formatTable(table),
    record.seasons > 0 &&
      `At this point of the calendar, the favourite took the drivers' title in ${record.won} of ${counted(record.seasons, "earlier season")}, ` +
        `having been given ${percent(record.given)} on average.`,
  );
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
