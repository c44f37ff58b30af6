import { latestBelievableTime } from "../../common/clock.js";
import { counted } from "../../common/wording.js";
import type { LakeReader } from "../../lake/read/reader.js";

export const DAY_MS = 86_400_000;
/** From the start of a race's day: the day itself, in any time zone, and one more for the result to be published. */
export const RESULT_DUE_MS = 2 * DAY_MS;
/** A season is under way by April. */
export const SEASON_BEGUN = "-04-01";
const FIRST_OPENF1_SEASON = 2023;

interface Race {
  readonly season: number;
  readonly round: number;
  readonly race_name: string | null;
  readonly race_date: string;
}

/** The first race of a season that cannot be counted. */
interface Stop extends Race {
  readonly gap: string;
  readonly later_gaps: number;
  /** OpenF1 lists the race, which comes after the history's last result: `run` fetches those. */
  readonly is_fetched_by_run: boolean;
  /** The last round that has standings. Published ones can lie beyond a gap. */
  readonly standings_round: number | null;
}

const STOPS = `
  with races as (
    select
      * replace (coalesce(gap, if(not has_result and not is_cancelled and race_date <= $1::date, 'it has no result', null)) as gap),
      race_ref in (select race_ref from silver.session_map)
        and race_date >= coalesce(max(race_date) filter (is_in_history) over (), race_date) as is_fetched_by_run
    from silver.race_calendar
    where season is not null
    -- Before the first result of all there is nothing to stop.
    qualify season >= min(season) filter (has_result or has_sprint_result) over ()
  )
  select season, round, race_name, race_date::varchar as race_date, gap, is_fetched_by_run, standings_round,
    count(*) over (partition by season) - 1 as later_gaps
  from races
  left join (select season, max(round) as standings_round from gold.driver_championship group by season) using (season)
  where gap is not null
  qualify row_number() over (partition by season order by round, race_id) = 1
  order by season desc`;

/** Where the standings stop and why. It is a problem only when a scheduled `run` should have closed the gap. */
export async function standingsHealth(reader: LakeReader): Promise<{ problems: string[]; notes: string[] }> {
  if (!("silver.race_calendar" in reader.release.tables)) {
    const notes = ["An earlier version wrote these standings, from the history alone. `f1lake rebuild` updates them."];
    return { problems: [], notes: reader.snapshot.rowCount("silver.race_entries") > 0 ? notes : [] };
  }
  // The fictional season stops before its last race for good, and its lake refuses every remedy.
  if (reader.manifest.sample || reader.snapshot.rowCount("silver.classifications") === 0)
    return { problems: [], notes: [] };

  const stops = await reader.rows<Stop>(STOPS, [new Date(Date.now() - RESULT_DUE_MS).toISOString().slice(0, 10)]);
  const [run] = await reader.rows<{ started_at: string | null }>(
    "select max(started_at) as started_at from ops.runs where command = 'run' and status = 'ok' and started_at <= $1::timestamptz",
    [latestBelievableTime()],
  );
  const isOverdue = ({ is_fetched_by_run, race_date }: Stop): boolean =>
    is_fetched_by_run && Date.parse(run?.started_at ?? "") >= Date.parse(race_date) + RESULT_DUE_MS;
  return {
    problems: stops.filter(isOverdue).map(describeStop),
    notes: [...summarise(stops.filter((stop) => !isOverdue(stop))), ...(await calendarNotes(reader))],
  };
}

const MOST_SEASONS_NAMED = 3;

function summarise(stops: readonly Stop[]): string[] {
  const more = stops.length - MOST_SEASONS_NAMED;
  const rest = `${counted(more, "earlier season has", "earlier seasons have")} gaps too: see silver.race_calendar.`;
  return [...stops.slice(0, MOST_SEASONS_NAMED).map(describeStop), ...(more > 0 ? [rest] : [])];
}

function describeStop(stop: Stop): string {
  const { season, round, gap, later_gaps, standings_round } = stop;
  const effect =
    standings_round === null
      ? `There are no ${season} standings`
      : standings_round <= round
        ? `The ${season} standings stop at round ${standings_round}`
        : `The ${season} totals are partial, and its standings only as published`;
  const others =
    later_gaps > 0 ? ` ${counted(later_gaps, "later round has a gap", "later rounds have gaps")} too.` : "";
  return `${effect}: round ${round} (${stop.race_name ?? stop.race_date}) cannot be counted, because ${gap}.${others} ${remedy(stop)}`;
}

function remedy({ season, round, is_fetched_by_run }: Stop): string {
  if (season < FIRST_OPENF1_SEASON) return "Import a whole copy of the history with `f1lake import`.";
  const run = is_fetched_by_run ? "`f1lake run` fetches missing results" : "`f1lake run` may bring a newer history";
  return `${run}, and \`f1lake backfill --season ${season} --round ${round} --force\` asks OpenF1 for that one afresh.`;
}

/** What no row of the calendar can show: the seasons and rounds that it does not list. */
async function calendarNotes(reader: LakeReader): Promise<string[]> {
  const [last] = await reader.rows<Race & { is_final_round: boolean; has_result: boolean; has_history: boolean }>(
    `select season, round, race_name, race_date::varchar as race_date, is_final_round, has_result,
      bool_or(has_result and not is_provisional) over () as has_history
    from silver.race_calendar where season is not null order by season desc, round desc limit 1`,
  );
  if (!last) return [];
  const notes = last.has_history
    ? await unlistedSeasons(reader)
    : ["The lake has no history, so careers and records are partial. `f1lake run` fetches it."];
  if (last.has_result && !last.is_final_round) {
    notes.push(
      `The ${last.season} calendar ends at round ${last.round} and may be incomplete, so no title is awarded. \`f1lake run\` updates it.`,
    );
  } else if (last.has_result && Date.now() >= Date.parse(`${last.season + 1}${SEASON_BEGUN}`)) {
    notes.push(`Results and standings end with ${last.season}. \`f1lake run\` fetches the seasons since.`);
  }
  return notes;
}

async function unlistedSeasons(reader: LakeReader): Promise<string[]> {
  const seasons = await reader.rows<{ season: number }>(
    `select unnest(range(min(season), max(season)))::integer as season from silver.race_calendar
    except select season from silver.race_calendar order by season`,
  );
  if (seasons.length === 0) return [];
  const names = seasons.map(({ season }) => season).join(", ");
  return [`The lake has no races of ${names}, so careers and records are partial. \`f1lake run\` fetches them.`];
}
