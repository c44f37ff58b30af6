import type { Check } from "../../schemas/declare/check.js";

const WHOSE =
  "string_agg(distinct coalesce(driver_name, 'driver ' || driver_id), ' and ' order by coalesce(driver_name, 'driver ' || driver_id))";

interface Rule {
  readonly name: string;
  /** The columns that tell one fault from the next, within a race or sprint. */
  readonly within?: string;
  /** A column that is true somewhere in each race that breaks the rule. It spares wording a doubt for every car. */
  readonly markedBy?: string;
  readonly brokenWhen: string;
  /** Arguments of `concat` that finish the sentence. */
  readonly says: string;
  readonly severity?: "marked" | "missing";
}

// OpenF1's results are held to the same rules in silver.session_entries, so they are left out here.
function ruleCheck({ name, within, markedBy, brokenWhen, says, severity = "marked" }: Rule): Check {
  return {
    name,
    severity: "warn",
    sql: `select season, race_id, race_ref, ${within ? "min(driver_ref)" : "null"} as driver_ref,
        '${severity}' as severity, concat(season, ' ', race_name, ', ', session_name, ': ', ${says}) as doubt
      from built where not is_provisional and season is not null
        ${markedBy ? `and race_id in (select race_id from built where ${markedBy})` : ""}
      group by season, race_id, race_ref, race_name, session_name${within ? `, ${within}` : ""}
      having ${brokenWhen} order by race_ref desc, doubt`,
  };
}

const RULES: readonly Rule[] = [
  {
    name: "each race has one winning car",
    brokenWhen:
      "count(*) filter (position = 1) = 0 or count(distinct driver_id) filter (position = 1 and has_doubtful_place) > 1",
    says: `'the source has ', count(*) filter (position = 1), ' winners. ',
      if(bool_or(position = 1), 'Their places are kept and marked as doubtful.', 'Nobody is given the win.')`,
  },
  {
    name: "no two cars share a place",
    within: "position",
    markedBy: "has_doubtful_place",
    brokenWhen: "position > 1 and bool_or(has_doubtful_place) and count(distinct driver_id) > 1",
    says: `'the source gives place ', position, ' to ', ${WHOSE}, '. Their places are kept and marked as doubtful.'`,
  },
  {
    name: "no place in the top ten is empty",
    brokenWhen: `count(distinct position) filter (position between 2 and 10) < least(max(position), 10) - 1
      and race_ref not in (select race_ref_of(season, round) from rulings_on('vacant_place'))
      and not bool_or(has_doubtful_place)`,
    says: "'the source has nobody in one of the first ten places. Whoever it was lacks the result.'",
    severity: "missing",
  },
  {
    name: "no two cars share a grid slot",
    within: "grid_position",
    markedBy: "has_doubtful_grid",
    brokenWhen: "bool_or(has_doubtful_grid)",
    says: `'the source gives grid slot ', grid_position, ' to ', ${WHOSE}, '. Their slots are kept and marked as doubtful',
      if(grid_position = 1, ', and only one has the pole.', '.')`,
  },
  {
    name: "a race with a grid has a car in its first slot",
    brokenWhen: "session_name = 'Race' and min(grid_position) > 1 and bool_or(is_pole and not is_start) is not true",
    says: "'the source has no car in the first grid slot. Pole goes to the fastest qualifier, if that is known.'",
  },
  {
    name: "a driver starts a race once, outside the years of shared drives",
    within: "driver_id",
    markedBy: "has_doubtful_place",
    brokenWhen: "count(*) filter (is_start) > 1 and season > last_season_of_shared_drives()",
    says: `'the source lists ', ${WHOSE}, ' ', count(*), ' times. It counts as one start, and the places are marked as doubtful.'`,
  },
  {
    name: "points fit the place",
    within: "position",
    markedBy: "has_doubtful_points",
    brokenWhen: "bool_or(has_doubtful_points)",
    says: `'the source gives ', ${WHOSE} filter (has_doubtful_points), ' ', printf('%g', sum(points)), ' points for ',
      coalesce('place ' || position, 'no classified place'), ', which does not fit. They are kept and marked as doubtful.'`,
  },
];

const PLACES_FOLLOW_TIMES: Check = {
  name: "places follow the race times",
  severity: "warn",
  sql: `select season, race_id, race_ref, arg_min(driver_ref, (position, result_id)) as driver_ref,
      concat(season, ' ', race_name, ', ', session_name, ': the places of ', ${WHOSE},
        ' are not in the order of their race times. Both are kept, and the places marked as doubtful.') as doubt
    from (
      from built where not is_provisional and has_doubtful_place
      qualify defies_times((race_id, session_name), laps_completed, position, race_time_ms, result_id)
    )
    group by season, race_id, race_ref, race_name, session_name order by race_ref desc, doubt`,
};

export const RULES_OF_A_RACE: readonly Check[] = [...RULES.map(ruleCheck), PLACES_FOLLOW_TIMES];
