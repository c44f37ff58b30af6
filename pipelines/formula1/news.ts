import type { LakeReader } from "../../lake/read/reader.js";
import type { NewsItem } from "../define/offers.js";

// A race is known by its week, since its round can be renumbered and two sources can date it a day apart. Races and
// sprints come from the classifications, which also have those that OpenF1 lacks.
const RESULTS = `
  with places as (
    select season, race_name as event_name, session_name, position, driver_number, driver_name,
      concat(yearweek(race_date - 1), ' ', session_name) as id,
      -- A sprint has no date of its own here, and comes before the qualifying.
      race_date::timestamp + if(session_name = 'Race', interval 23 hours, interval '-1 day') as held_at
    from silver.classifications
    union all
    select season, meeting_name, session_name, position, driver_number, driver_name,
      session_key::varchar, make_timestamp(epoch_us(session_start))
    from gold.session_results
    where session_kind <> 'race'
  )
  select id, concat(min(season), ' ', min(event_name)) as event, min(session_name) as session,
    string_agg(driver_name, ' and ' order by driver_name) filter (position = 1) as winner,
    list({'car': driver_number, 'position': position} order by position, driver_number) as places
  from places
  where position is not null and season = (select max(season) from places)
  group by id
  having winner is not null
  order by min(held_at) desc, id`;

interface Result {
  readonly id: string;
  readonly event: string;
  readonly session: string;
  readonly winner: string;
  readonly places: readonly { car: number | null; position: number }[];
}

/** The result of each session of the latest season, newest first. */
export async function sessionResults(reader: LakeReader): Promise<NewsItem[]> {
  if (!("silver.classifications" in reader.release.tables)) return [];
  return (await reader.rows<Result>(RESULTS)).map(({ id, event, session, winner, places }) => ({
    id,
    text: `${event}, ${session}: ${winner} ${["Race", "Sprint"].includes(session) ? "won" : "was fastest"}.`,
    fields: { event, session, winner },
    facts: Object.fromEntries(places.map(({ car, position }) => [car, position])),
  }));
}
