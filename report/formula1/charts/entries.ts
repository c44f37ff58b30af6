import { isOneOf, literalList } from "../../../common/sql-text.js";
import type { LakeReader } from "../../../lake/read/reader.js";
import { tablesOf } from "../../../lake/read/releases.js";
import type { Dataset } from "../../page-data.js";
import { periodOf } from "./period.js";

/** A driver in a team, with every way of writing the two. */
export interface Entry {
  readonly driver_number: number | null;
  readonly driver_names: readonly (string | null)[];
  readonly team_names: readonly (string | null)[];
  readonly team_colour: string;
}

/** The entries nearest to what the data set shows come first, and team-mates are in the order of their numbers. */
export async function readEntries(reader: LakeReader, dataset: Dataset): Promise<Entry[]> {
  // A lake of an early release has no refs until it is rebuilt.
  for (const table of ["silver.session_entries", "gold.grand_prix_results"]) {
    if (!tablesOf(reader.release).includes(table) || !(await reader.snapshot.state(table))?.columns.race_ref) return [];
  }
  const { seasons, sessions, meetings, races } = periodOf(dataset);
  return reader.rows<Entry>(`
    with timed as (
        select
            *,
            ${isOneOf("session_key", sessions)} or ${isOneOf("meeting_key", meetings)} or ${isOneOf("race_ref", races)} as is_shown
        from silver.session_entries
        where team_colour is not null
    ),

    shown_seasons as (
        select unnest(${literalList(seasons)}::integer[]) as season
        union
        select season from timed where is_shown
    ),

    season_colours as (
        select season, constructor_ref, arg_max(team_colour, (session_start, session_key, driver_number)) as team_colour
        from timed
        group by all
    ),

    -- The history has no colours, so a team of an earlier season wears the first that it is known in.
    first_colours as (
        select constructor_ref, arg_min(team_colour, season) as first_colour from season_colours group by all
    ),

    entries as (
        select
            season,
            is_shown,
            session_start as entered_at,
            driver_number,
            [driver_ref, driver_code, driver_name, name_acronym, full_name] as driver_names,
            [constructor_ref, team_name] as team_names,
            team_colour
        from timed
        union all
        select
            season,
            false,
            null,
            driver_number,
            [driver_ref, driver_code, driver_name],
            [constructor_ref, constructor_name],
            coalesce(team_colour, first_colour)
        from gold.grand_prix_results
        join first_colours using (constructor_ref)
        left join season_colours using (season, constructor_ref)
    )

    select driver_number, driver_names, team_names, team_colour
    from entries
    where season in (from shown_seasons) or not exists (from shown_seasons) and season in (select season from timed)
    group by all
    order by bool_or(is_shown) desc, max(season) desc, max(entered_at) desc nulls last,
        driver_number, driver_names, team_names, team_colour`);
}
