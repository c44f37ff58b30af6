import type { Check } from "../../schemas/declare/check.js";
import { sessionTitle } from "../openf1/doubts.js";

const PLACE = "season, meeting_key, session_key, race_ref";
const DRIVER = "coalesce(driver_name, 'car ' || driver_number)";
const DRIVERS = `string_agg(${DRIVER}, ', ' order by driver_number)`;

/** OpenF1's own result beside each built row, since another source may have replaced it there. */
const OWN_RESULTS = `built join (
  select session_key, driver_number, position as own_position, has_wrong_points, has_wrong_time, shares_place, skips_place
  from openf1_results()) using (session_key, driver_number)`;

const MISSING_UNLESS_MENDED = { severity: "if(bool_or(is_provisional), 'missing', 'settled')" };

function unlessMended(otherwise: string): string {
  return `if(bool_or(is_provisional), '${otherwise}', 'Another source''s result is used.')`;
}

interface Weighing {
  readonly having?: string;
  /** SQL for `gold.doubts.severity`. */
  readonly severity?: string;
}

/** One doubt for each session with such rows. */
function warnBySession(
  name: string,
  words: string,
  rows: string,
  { having = "true", severity = "'marked'" }: Weighing = {},
): Check {
  return {
    name,
    severity: "warn",
    sql: `select ${PLACE}, if(count(*) = 1, min(driver_number), null) as driver_number,
        if(count(*) = 1, min(driver_ref), null) as driver_ref, concat(${sessionTitle()}, ${words}) as doubt,
        ${severity} as severity
      from ${rows} group by ${PLACE}, meeting_name, session_name having ${having}`,
  };
}

/** The sport's rules, as checks on OpenF1's results and grids. */
export const RESULT_CHECKS: readonly Check[] = [
  warnBySession(
    "each race has one winner, each qualifying one fastest, and no place is held twice",
    `'OpenF1''s result ', concat_ws(' and ',
      case when bool_or(own_position = 1) is not true then 'has nobody in first place'
        when bool_or(skips_place) then 'skips a place' end,
      'repeats a place among ' || ${DRIVERS} filter (shares_place)), '. ',
      if(session_name = 'Sprint Qualifying' or bool_or(is_provisional), 'The places are shown as sent.', 'Another source''s result is used.')`,
    `${OWN_RESULTS} where session_kind <> 'practice'`,
    {
      having: "bool_or(shares_place or skips_place) or bool_or(own_position = 1) is not true",
      severity: "if(session_name = 'Sprint Qualifying' or bool_or(is_provisional), 'marked', 'settled')",
    },
  ),
  warnBySession(
    "points fit the position",
    `'OpenF1''s points do not fit the finishing position of ', ${DRIVERS}, '. ', ${unlessMended("Those points are left unknown.")}`,
    `${OWN_RESULTS} where has_wrong_points`,
    MISSING_UNLESS_MENDED,
  ),
  warnBySession(
    "a race time is the winner's plus the gap",
    `'OpenF1''s race time is not the winner''s time plus the gap for ', if(count(*) > 3, count(*) || ' cars', ${DRIVERS}), '. ',
      ${unlessMended("Those times are left unknown.")}`,
    `${OWN_RESULTS} where has_wrong_time`,
    MISSING_UNLESS_MENDED,
  ),
  warnBySession(
    "OpenF1's places follow its times",
    `'OpenF1''s places are not in the order of the times for ', ${DRIVERS}, '. Both are shown as sent.'`,
    `(from built where has_doubtful_place and (is_provisional or session_name = 'Sprint Qualifying')
      qualify count(*) over (partition by session_key, position) = 1)`,
  ),
  warnBySession(
    "a session with points belongs to a round",
    "'the weekend is cancelled or has no Grand Prix in OpenF1''s calendar, so its points are not in the championships.'",
    "built where race_ref is null and points > 0 and session_kind = 'race'",
    { severity: "'missing'" },
  ),
  warnBySession(
    "a grid has one car on pole, and no two cars share a slot",
    `'OpenF1''s grid ', concat_ws(' and ',
      if(min(first_slot) = 1, null, 'has nobody on pole'),
      'repeats a slot among ' || ${DRIVERS} filter (cars_in_slot > 1)),
      '. Such slots are taken from another source, or else left unknown.'`,
    `built join (
      select meeting_key, session_name, driver_number, cars_in_slot,
        min(grid_position) over (partition by meeting_key, session_name) as first_slot
      from openf1_grids()) using (meeting_key, session_name, driver_number)`,
    {
      having: "max(cars_in_slot) > 1 or min(first_slot) > 1",
      severity: "if(bool_or(has_result and not is_provisional), 'settled', 'missing')",
    },
  ),
  warnBySession(
    "a driver is in one car of a session",
    `'OpenF1 lists the same driver in several cars: ', string_agg(concat(driver_name, ' in car ', driver_number), ', ' order by driver_number), '.'`,
    "(from built qualify count(*) over (partition by session_key, driver_ref) > 1)",
  ),
  warnBySession(
    "an entry list agrees with the weekend and the season",
    `'OpenF1''s entry list gives ', string_agg(concat('car ', driver_number, ' to ', listed_name, ' instead of ', driver_name), ', ' order by driver_number),
      '. The other sessions'' names are used.'`,
    `built join (select session_key, driver_number, full_name as listed_name from silver.cleaned_drivers)
      using (session_key, driver_number) where plain_words(surname_in(listed_name)) <> plain_words(surname_in(full_name))`,
    { severity: "'settled'" },
  ),
  warnBySession(
    "a race with laps has a result",
    "'no source has the result, so places, points and the season totals that need them are unknown.'",
    "built semi join silver.cleaned_laps using (session_key) where session_kind = 'race'",
    { having: "not bool_or(has_result)", severity: "'missing'" },
  ),
];
