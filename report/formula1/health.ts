import { RANKED_DOUBTS } from "../../gold/quality/ranked-doubts.js";

export const HEALTH_QUERIES = {
  // The engine's own sentences quote a row's values, which in a user's table may be private.
  latest_doubts: `
    select severity, doubt, unsettled
    from (select *, count(*) over () as unsettled from (${RANKED_DOUBTS}) where severity <> 'settled')
    where season is not null and check_name <> 'no row is quarantined' and doubt not like '% fails the check "%'
    order by rank
    limit 8`,
  coverage: `
    select season, meeting_key, meeting_name, session_name, laps_held, laps_missing, lap_coverage_pct,
        has_all_laps, has_telemetry, missing_endpoints
    from gold.session_coverage
    inner join (select session_key, date_start from silver.cleaned_sessions) using (session_key)
    order by date_start, session_key`,
  reconciliation: `
    select measure, count(*) as compared, count(*) filter (where not sources_agree) as differing
    from gold.source_reconciliation
    group by all
    order by measure`,
};
