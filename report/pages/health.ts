import type { LakeReader } from "../../lake/read/reader.js";
import { readDatasets } from "../dataset.js";
import type { OwnPages } from "../own-pages.js";
import type { HealthFacts, Page } from "../page-data.js";

// Error texts, failing rows and source addresses are left out on purpose: they can name local paths and private hosts.
// What a wrong clock has dated in the future comes last.
const QUERIES = {
  checks: `
    select table_name, check_name, severity, passed, failing_rows, checked_at
    from ops.checks
    qualify row_number() over (partition by table_name, check_name order by checked_at > now(), checked_at desc) = 1
        and run_id = first_value(run_id) over (partition by table_name order by checked_at > now(), checked_at desc, run_id)
    order by passed, severity, table_name, check_name`,
  // Only a check's own sentences are shown: the engine's are made of the failing row's values.
  doubts: `
    select table_name, check_name, count(*) over (partition by table_name, check_name) as standing,
        failing_row ->> 'doubt' as doubt
    from silver.failed_checks
    qualify row_number() over (partition by table_name, check_name order by failing_row ->> 'doubt' desc) <= 100
    order by standing desc, table_name, check_name, doubt desc`,
  quarantine: `
    select table_name, reason, count(*) as rejected_rows
    from silver.quarantine
    group by all
    order by rejected_rows desc, table_name, reason`,
  runs: `
    select started_at, command, status, round(epoch(finished_at) - epoch(started_at), 1) as duration_s,
        release, rows_landed
    from ops.runs
    order by started_at > now(), started_at desc
    limit 10`,
};

export async function healthPage(reader: LakeReader, health: HealthFacts, own?: OwnPages): Promise<Page> {
  return { datasets: await readDatasets(reader, { ...QUERIES, ...own?.queries.health }), health };
}
