import { RANKED_DOUBTS } from "../../gold/quality/ranked-doubts.js";
import type { ScopedQuery } from "../dataset.js";

/** What happened in a race, and what is in doubt. Each newer table has its own query, since an older lake lacks it. */
export const OF_STORY: Record<string, ScopedQuery> = {
  passes: (scope) => `
    select session_key, lap_number, driver_number, passed_driver_number, passed_driver_name, position
    from gold.race_overtakes
    where ${scope} and kind = 'on_track'
    order by lap_number, sector, position, driver_number, passed_driver_number`,
  leadPasses: (scope) => `
    select session_key, lap_number, driver_number, passed_driver_number, kind
    from gold.race_overtakes
    semi join (from gold.race_laps where running_position = 1) using (session_key, driver_number, lap_number)
    where ${scope}
    order by lap_number, sector, driver_number, passed_driver_number`,
  penalties: (scope) => `
    select session_key, driver_number, lap_number, kind, penalty_s, reason, outcome, served_lap, is_doubtful
    from gold.race_penalties
    where ${scope} and kind <> 'reprimand'
    order by lap_number, given_at, driver_number, penalty_number`,
  battles: (scope) => `
    select session_key, driver_number, lap_number, rival_number, rival_name, rival_lap_number, gap_before_s,
        gap_after_s, gained_s, is_ahead_before, is_ahead_after, disturbed_by
    from gold.pit_battles
    where ${scope}
    order by lap_number, driver_number, rival_number`,
  pitLosses: (scope) => `
    select session_key, track_status, loss_s, loss_spread_s, stops
    from gold.pit_losses
    where ${scope}
    order by track_status`,
  wear: (scope) => `
    select session_key, compound, wear_s, wear_error_s, offset_s, offset_error_s, reference_compound, laps, drivers,
        max_tyre_age_laps, is_missing_laps
    from gold.tyre_wear
    where ${scope} and compound is not null
    order by laps desc, compound`,
  remarks: (scope) => `
    select session_key, driver_number, status, has_doubtful_place, has_doubtful_grid, has_doubtful_points
    from silver.classifications
    inner join (select session_key, race_ref, session_name from silver.session_map) using (race_ref, session_name)
    where ${scope}
        and (status not similar to 'Finished|Lapped|\\+.*' or has_doubtful_place or has_doubtful_grid or has_doubtful_points)
    order by position_order, result_id`,
  disputes: (scope) => `
    select session_key, driver_number, measure, history_value, f1db_value
    from gold.source_reconciliation
    where ${scope} and not sources_agree and history_value <> f1db_value
    order by driver_number, measure`,
  doubts: (scope) => `
    select session_key, doubt
    from (${RANKED_DOUBTS})
    where ${scope} and severity = 'marked' and doubt not like '% fails the check "%'
    order by rank`,
};

export const OF_WEEKEND: Record<string, ScopedQuery> = {
  longRuns: (scope) => `
    select meeting_key, session_name, driver_number, driver_name, driver_code, driver_ref, team_name, team_colour,
        compound, laps, mean_lap_s, gap_s, compared_runs, is_tyre_data_doubtful, is_missing_laps
    from gold.practice_runs
    where ${scope} and run_kind = 'long'
    order by session_name, driver_number, run_number`,
};
