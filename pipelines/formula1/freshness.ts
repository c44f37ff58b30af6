import { LIVE_AFTER_END_MS } from "../../bronze/openf1/calendar.js";
import { counted } from "../../common/wording.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { Freshness } from "../define/offers.js";
import { DAY_MS, RESULT_DUE_MS, SEASON_BEGUN } from "./standings-health.js";

/** No season has a longer break. */
const LONGEST_BREAK_MS = 35 * DAY_MS;
const REMEDY = "`f1lake run` fetches these results once a source has them";

interface Race {
  readonly season: number;
  readonly round: number;
  readonly race_name: string | null;
  readonly race_date: string;
  readonly scheduled_end: string | null;
  readonly has_result: boolean;
  readonly is_provisional: boolean | null;
  readonly is_final_round: boolean;
}

/** The races of the latest season that has a result, and of those after it. */
const RACES = `
  with scheduled_ends as (
    select race_ref, max(sessions.date_end) as scheduled_end
    from silver.session_map
    inner join silver.cleaned_sessions as sessions using (session_key)
    where sessions.session_name = 'Race'
    group by race_ref
  )
  select season, round, race_name, race_date::varchar as race_date, scheduled_end, has_result, is_provisional, is_final_round
  from silver.race_calendar
  left join scheduled_ends using (race_ref)
  where race_date is not null and not is_cancelled
  qualify season >= coalesce(max(season) filter (has_result) over (), max(season) over ())
  order by race_date, race_id`;

/** The newest race with a result, and whether the lake lacks races that have been run. */
export async function raceFreshness(reader: LakeReader): Promise<Freshness> {
  if (!("silver.race_calendar" in reader.release.tables)) {
    return { lag: "an earlier version built the tables", gaps: [] };
  }
  const races = await reader.rows<Race>(RACES);
  const latest = races.findLast(({ has_result }) => has_result);
  if (!races[0]) return { lag: "the lake has no races yet", gaps: [] };
  const provisional = latest?.is_provisional ? " Its result is provisional." : "";
  const newest = latest && `The newest race is the ${nameOf(latest)}, of ${latest.race_date}.${provisional}`;
  // The fictional season stops before its last race for good.
  if (reader.manifest.sample) return { newest, gaps: [] };

  const missing = races.filter((race) => !race.has_result && Date.now() >= dueAt(race));
  const next = races.find((race) => !race.has_result && Date.now() < dueAt(race));
  return {
    newest,
    next: next && { what: nameOf(next), dueAt: new Date(dueAt(next)).toISOString() },
    lag:
      missing.length > 0
        ? `${counted(missing.length, "finished race has", "finished races have")} no result`
        : unlistedRaces(races.at(-1) ?? races[0]),
    gaps: missing.map((race) => ({
      what: `${nameOf(race)} (round ${race.round})`,
      date: race.race_date,
      lacks: "its result",
      remedy: REMEDY,
      is_overdue: false,
    })),
  };
}

/** From when `run` first asks for it. Of a race that OpenF1 does not list, only the day is known. */
function dueAt({ race_date, scheduled_end }: Race): number {
  return scheduled_end ? Date.parse(scheduled_end) + LIVE_AFTER_END_MS : Date.parse(race_date) + RESULT_DUE_MS;
}

/** Races must have been run since the last one that the lake's calendar lists. */
function unlistedRaces({ season, round, race_date, is_final_round }: Race): string | undefined {
  if (Date.now() >= Date.parse(`${season + 1}${SEASON_BEGUN}`)) return `the lake has no races after ${season}`;
  // A calendar without the history may not know that its last race is the final one.
  const isInSeason = !is_final_round && Date.parse(race_date) < Date.parse(`${season}-11-01`);
  if (!isInSeason || Date.now() < Date.parse(race_date) + LONGEST_BREAK_MS) return undefined;
  return `the ${season} calendar ends at round ${round}`;
}

function nameOf({ season, race_name }: Race): string {
  return `${season} ${race_name ?? "Grand Prix"}`;
}
