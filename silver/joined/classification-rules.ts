import type { Check } from "../../schemas/declare/check.js";

const WHOSE =
  "string_agg(distinct coalesce(driver_name, 'driver ' || driver_id), ' and ' order by coalesce(driver_name, 'driver ' || driver_id))";

/** Drivers who share a car share its number and its place in the list, which after those years is a fault. */
const CARS = "count(distinct if(season <= last_season_of_shared_drives(), position_order, result_id))";

interface Rule {
  readonly name: string;
  readonly from?: string;
  /** The columns that tell one fault from the next, within a race or sprint. */
  readonly within?: string;
  readonly brokenWhen: string;
  /** Arguments of `concat` that finish the sentence. */
  readonly says: string;
}

// OpenF1's results are held to the same rules in silver.session_entries, so they are left out here.
function ruleCheck({ name, from = "built", within, brokenWhen, says }: Rule): Check {
  return {
    name,
    severity: "warn",
    sql: `select season, race_id, race_ref, concat(season, ' ', race_name, ', ', session_name, ': ', ${says}) as doubt
      from ${from} where not is_provisional and season is not null
      group by season, race_id, race_ref, race_name, session_name${within ? `, ${within}` : ""}
      having ${brokenWhen} order by race_ref desc, doubt`,
  };
}

const DUE =
  "coalesce(points_of_era(season, session_name, max(winner_points))[position], 0) * points_factor(race_ref, session_name)";
/** Shares of a point are published to two decimals. */
const ROUNDING = 0.02;

const RULES: readonly Rule[] = [
  {
    name: "each race has one winning car",
    brokenWhen: `${CARS} filter (position = 1) <> 1`,
    says: `'the history has ', ${CARS} filter (position = 1), ' winners. The result is kept as it is.'`,
  },
  {
    name: "no two cars share a place",
    within: "position",
    brokenWhen: `position > 1 and ${CARS} > 1`,
    says: `'the history gives place ', position, ' to ', ${WHOSE}, '. Each keeps it.'`,
  },
  {
    name: "no place in the top ten is empty",
    brokenWhen: `count(distinct position) filter (position between 2 and 10) < least(max(position), 10) - 1
      and not had_vacant_place(race_ref)`,
    says: "'the history has nobody in one of the first ten places. Whoever it was lacks the result.'",
  },
  {
    name: "no two cars share a grid slot",
    within: "grid_position",
    brokenWhen: `grid_position is not null and ${CARS} > 1
      and not (season <= last_season_of_shared_drives() and count(distinct driver_id) < count(*))`,
    says: `'the history gives grid slot ', grid_position, ' to ', ${WHOSE}, '. Each keeps it',
      if(grid_position = 1, ', but only one has the pole.', '.')`,
  },
  {
    name: "a race with a grid has a car in its first slot",
    brokenWhen: "session_name = 'Race' and min(grid_position) > 1",
    says: "'the history has no car in the first grid slot. Pole goes to the fastest qualifier, if that is known.'",
  },
  {
    name: "a driver starts a race once, outside the years of shared drives",
    within: "driver_id",
    brokenWhen: "count(*) filter (is_start) > 1 and season > last_season_of_shared_drives()",
    says: `'the history lists ', ${WHOSE}, ' ', count(*), ' times. It counts as one start.'`,
  },
  {
    name: "points fit the place",
    from: "(select *, max(points) filter (position = 1) over (partition by race_id, session_name) as winner_points from built)",
    within: "position, position_order",
    brokenWhen: `sum(points) - ${DUE} not between -${ROUNDING} and fastest_lap_point(season, session_name, position) + ${ROUNDING}
      and not had_ineligible_cars(race_ref)`,
    says: `'the history gives ', ${WHOSE}, ' ', printf('%g', sum(points)), ' points for ',
      coalesce('place ' || position, 'no classified place'), ', which is worth ', printf('%g', (${DUE})::double), '. They are kept.'`,
  },
];

export const RULES_OF_A_RACE: readonly Check[] = RULES.map(ruleCheck);
