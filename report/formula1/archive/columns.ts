// Nearly every result has none of these flags, so they travel as two lists of words, and not as a dozen columns.

export const NOTES = `nullif(concat_ws(', ', if(is_pole, 'pole', null), if(is_fastest_lap, 'fastest lap', null),
            if(is_grand_slam, 'grand slam', null), if(is_pit_lane_start, 'pit lane', null),
            if(is_shared_drive, 'shared', null)), '') as notes`;

/** For a row of `gold.grand_prix_results`, or a sprint's of `silver.classifications`, which lacks the check of its status. */
export function doubtsOf(session: "Race" | "Sprint"): string {
  const status = session === "Race" ? "if(has_doubtful_status, 'status', null), " : "";
  return `nullif(concat_ws(', ', if(is_provisional, 'provisional', null), if(has_doubtful_place, 'place', null),
            if(has_doubtful_grid, 'grid', null), ${status}if(has_doubtful_points, 'points', null),
            if(race_ref || driver_ref in (
                select race_ref || driver_ref from gold.doubts
                where check_name = 'the sources agree on points' and severity = 'marked' and doubt like '%, ${session}:%'
            ), 'sources', null)), '') as doubts`;
}
