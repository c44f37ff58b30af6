import { LakeError, UsageError } from "../../common/errors.js";
import { matchRaces } from "../../schemas/formula1/race-names.js";
import type { Tables } from "../results/tables.js";

export interface Race {
  readonly season: number;
  readonly round: number;
  readonly race_date: string;
  readonly race_name: string;
  /** The circuit's name, town and country. */
  readonly place: string;
  readonly has_grid: boolean;
  readonly has_result: boolean;
}

export interface RaceChoice {
  readonly season?: number;
  readonly round?: number;
  readonly race?: string;
}

/** Every race that any source knows, in order of date. */
export async function readCalendar(tables: Tables): Promise<Race[]> {
  return tables.db.rows<Race>(`
    with entered as (
        select race_id, season, round, race_date, race_name, circuit_id, true as has_grid, count(top_3) > 0 as has_result
        from (${await tables.select("gold.podium_features")})
        group by all
    ),
    planned as (
        select race_id, season, round, race_date, race_name, circuit_id, false, false
        from (${await tables.select("silver.race_calendar")}) anti join entered using (race_id)
        where is_cancelled is not true and race_date is not null
    )
    select season, round, race_date, race_name, concat_ws(' ', circuit_name, location, country) as place, has_grid, has_result
    from (from entered union all from planned) left join (${await tables.select("silver.circuits")}) using (circuit_id)
    order by race_date, race_id`);
}

/** The race that is named, in the next race's season unless one is given; or else the first after the last result. */
export function findRace(calendar: readonly Race[], { season, round, race }: RaceChoice): Race {
  const last = calendar.findLast(({ has_result }) => has_result);
  const coming = calendar.filter(({ race_date }) => race_date > (last?.race_date ?? ""));
  // A race that was called off can stay in the calendar, and must not hide a later one that has qualified.
  const next = coming.find(({ has_grid }) => has_grid) ?? coming[0];
  if (round === undefined && race === undefined) {
    if (season !== undefined) throw new UsageError("--season needs --race or --round to say which race.");
    if (next) return next;
    throw new LakeError(
      `The calendar has no race after ${last ? `the ${titleOf(last)}` : "the last result"}. ` +
        "Fetch news with `f1lake run`, or name a past race with --race.",
    );
  }
  const year = season ?? (next ?? last)?.season;
  const races = calendar.filter((each) => each.season === year);
  if (races.length === 0) throw new UsageError(`The lake has no races in ${year}. Choose another --season.`);
  const numbered = races.filter((each) => round === undefined || each.round === round);
  const matches =
    race === undefined
      ? numbered
      : matchRaces(numbered, race, (each) => ({ name: each.race_name, places: [each.place] }));
  if (matches.length === 1) return matches[0]!;
  const listed = (matches.length > 0 ? matches : races).map((each) => `${each.round} ${each.race_name}`).join(", ");
  throw new UsageError(
    `${matches.length > 0 ? "More than one" : "No"} race of ${year} matches. Choose a --round: ${listed}.`,
  );
}

export function titleOf({ season, race_name, round, race_date }: Race): string {
  return `${season} ${race_name} (round ${round}, ${race_date})`;
}
