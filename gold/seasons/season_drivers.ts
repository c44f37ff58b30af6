import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, shared } from "../../schemas/formula1/columns.js";
import { sessionTitle } from "../../silver/openf1/doubts.js";
import { DRIVER_LABELS } from "../../silver/openf1/race-columns.js";
import { SEASON_INPUTS, SEASON_MACROS, SEASON_TOTALS } from "./season-totals.js";

// The feed's points after a race come before the stewards' decisions, so only those before it are compared. One wrong
// result spoils every later total, so only the first race that differs is named.
const FEED_DISAGREES = `
  with totals as (
    select *, sum(points) over (partition by season, driver_ref order by session_start) - points as points_before,
      count(*) filter (points is null) over (partition by season order by session_start) as unknowns,
      dense_rank() over (partition by season order by session_start) as races_held
    from silver.session_entries where session_kind = 'race'
  ),
  calendar as (
    select session_key, rank() over (partition by season order by round, session_name desc) as races_run
    from silver.session_map where session_name in ('Sprint', 'Race')
  )
  select season, meeting_key, session_key, race_ref, concat(${sessionTitle()},
    'OpenF1''s championship table disagrees with the results about ',
    string_agg(coalesce(driver_name, 'car ' || driver_number), ', ' order by driver_number), '. The results are used.') as doubt
  from totals
  join calendar using (session_key)
  semi join silver.cleaned_championship_drivers using (session_key)
  left join (select session_key, driver_number, points_start from silver.cleaned_championship_drivers) as feed using (session_key, driver_number)
  where (feed.driver_number is null and points > 0) or (races_held = races_run and unknowns = 0 and points_start <> points_before)
  group by season, meeting_key, session_key, race_ref, meeting_name, session_name, races_run
  qualify races_run = min(races_run) over (partition by season)`;

export const seasonDrivers = defineTable({
  name: "gold.season_drivers",
  description:
    "Use for a driver's pace and places gained over a season, from the sessions in the lake. For whole seasons since " +
    "1950, with the championship position, see `gold.driver_seasons`.",
  grain: "season and driver",
  key: ["season", "driver_ref"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: [...SEASON_INPUTS, "gold.race_pace", "gold.session_results", "silver.cleaned_championship_drivers"],
  sql: new URL("season_drivers.sql", import.meta.url),
  emptyWithout: ["silver.session_entries"],
  macros: SEASON_MACROS,
  caveats: [
    "Only sessions in the lake count: `is_partial` says when that is not the whole season. `gold.driver_championship` has the standings.",
    "The team and the number are the driver's latest.",
  ],
  columns: {
    ...shared("season"),
    ...DRIVER_LABELS,
    ...DRIVER_REFS,
    ...shared("constructor_ref"),
    ...SEASON_TOTALS,
    fastest_laps: column.integer(
      "Grands prix in which the driver set the fastest lap. Null if the history lacks one whose laps are not all held.",
    ),
    retirements: column.integer(
      "Grands prix retired from and not classified in, as in `gold.driver_seasons`. Null as for `wins`.",
    ),
    avg_positions_gained: column.double("Mean of grid slot minus classified place in grands prix."),
  },
  checks: [
    check.sameTotal(
      "every grand prix entry is counted once",
      "select sum(races_held) from built",
      "select count(driver_ref) from silver.session_entries where session_name = 'Race'",
    ),
    {
      name: "the feed's championship table has every scorer, on the points that the earlier results add up to",
      sql: FEED_DISAGREES,
      severity: "warn",
    },
  ],
});
