import { readLedger } from "../../bronze/landing/ledger.js";
import type { SourceHealth } from "../../bronze/source.js";
import { counted, duration, size } from "../../common/wording.js";
import { isCatalogCurrent } from "../../lake/commit/catalog.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { DiskUse } from "../../lake/store/store.js";
import { storageProblems } from "../../lake/upkeep/storage-problems.js";
import { type Pipeline, slipsOf } from "../define/pipeline.js";
import { type Doubts, readDoubts } from "./doubts.js";

export type RunRecord = {
  readonly command: string;
  readonly status: string;
  readonly started_at: string;
  readonly finished_at: string | null;
  readonly release: number | null;
  readonly rows_landed: number | null;
  readonly tables_changed: number | null;
  readonly errors: string[] | null;
};

/** What `status --format json` prints. */
export interface Health {
  readonly healthy: boolean;
  /** What needs a person. Any makes the lake unhealthy. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
  readonly release: number;
  readonly published_at: string;
  readonly last_successful_run_at: string | null;
  readonly sources: readonly {
    name: string;
    newest: string | null;
    last_loaded_at: string | null;
    gaps: SourceHealth["gaps"];
  }[];
  readonly runs: readonly RunRecord[];
  readonly drift: readonly { table_name: string; field: string; kind: string; last_seen_at: string }[];
  readonly held: readonly { table_name: string; slice: string; row_count: number; ingested_at: string }[];
  readonly quarantine: readonly { table_name: string; reason: string; rows: number }[];
  readonly doubts: Doubts;
  readonly disk: DiskUse;
}

export const DEFAULT_MAX_AGE_MS = 24 * 3_600_000;
const HELD_COUNTS_FOR_MS = 7 * 24 * 3_600_000;
/** A run that is dated further ahead had a wrong clock, and must not pass for a recent one. */
const CLOCKS_DIFFER_BY_MS = 3_600_000;
const LOW_DISK_BYTES = 200_000_000;

/** `maxAgeMs` is how long a lake that `run` keeps may go without a successful one. */
export async function readHealth(
  reader: LakeReader,
  pipeline: Pipeline,
  maxAgeMs = DEFAULT_MAX_AGE_MS,
): Promise<Health> {
  const { snapshot, release } = reader;
  const ledger = await readLedger(snapshot);
  const sources: Health["sources"][number][] = [];
  for (const source of pipeline.sources) {
    const last = ledger.findLast(
      (load) => load.status === "current" && source.tables.some(({ name }) => name === load.table_name),
    );
    const { newest, gaps = [] } = (last && (await source.health?.(snapshot, ledger))) ?? {};
    const version = last?.source_version ? `version ${last.source_version}` : null;
    sources.push({ name: source.name, newest: newest ?? version, last_loaded_at: last?.ingested_at ?? null, gaps });
  }
  const [schedule] = await reader.rows<Schedule>(
    `select max(finished_at) filter (status = 'ok') as succeeded_at, min(started_at) as first_at,
      arg_max({'status': status, 'errors': errors}, started_at) filter (status <> 'unfinished') as last
    from ops.runs where command = 'run' and started_at <= $1::timestamptz`,
    [new Date(Date.now() + CLOCKS_DIFFER_BY_MS).toISOString()],
  );
  const facts = {
    release: release.release,
    published_at: release.published_at,
    last_successful_run_at: schedule?.succeeded_at ?? null,
    sources,
    runs: await reader.rows<RunRecord>("select * exclude (run_id) from ops.runs order by started_at desc limit 10"),
    drift: await reader.rows<Health["drift"][number]>(
      "select table_name, field, kind, max(seen_at) as last_seen_at from ops.drift group by all order by last_seen_at desc, field",
    ),
    held: ledger
      .filter(({ status }) => status === "held")
      .map(({ table_name, slice, row_count, ingested_at }) => ({ table_name, slice, row_count, ingested_at })),
    quarantine: await reader.rows<Health["quarantine"][number]>(
      "select table_name, reason, count(*) as rows from silver.quarantine group by all order by rows desc, table_name, reason",
    ),
    doubts: await readDoubts(reader, pipeline),
    disk: await snapshot.layout.store.diskUse(),
  };

  const overdue = sources.flatMap(({ gaps }) => gaps).filter((gap) => gap.is_overdue);
  const held =
    facts.held.length > 0
      ? [
          `${counted(facts.held.length, "load is", "loads are")} held back for having shrunk. To take them, run, backfill or import with --accept-shrunk.`,
        ]
      : [];
  // Leaving a bad reply held is a fair decision, so it stops counting after a while.
  const isHeldLately = facts.held.some(({ ingested_at }) => Date.now() - Date.parse(ingested_at) < HELD_COUNTS_FOR_MS);
  const own = await pipeline.health?.(reader);
  const problems = [
    ...(await storageProblems(snapshot)),
    ...slipsOf(pipeline),
    ...(isHeldLately ? held : []),
    ...scheduleProblems(schedule, maxAgeMs),
    ...(own?.problems ?? []),
    ...(overdue[0]
      ? [`${counted(overdue.length, "gap")} that a run or backfill should have closed, such as ${overdue[0].what}.`]
      : []),
    ...(facts.disk.free_bytes < LOW_DISK_BYTES
      ? [`Only ${size(facts.disk.free_bytes)} of disk is free. Try \`f1lake vacuum\`.`]
      : []),
  ];
  const notes = [
    ...(own?.notes ?? []),
    ...(isHeldLately ? [] : held),
    ...((await isCatalogCurrent(snapshot.layout, release.release))
      ? []
      : ["f1.duckdb is out of date, or the lake has moved. The next run or `f1lake rebuild` rewrites it."]),
  ];
  return { healthy: problems.length === 0, problems, notes, ...facts };
}

interface Schedule {
  readonly succeeded_at: string | null;
  readonly first_at: string | null;
  readonly last: { readonly status: string; readonly errors: readonly string[] } | null;
}

/** "Try later" is routine on race weekends, so it only counts once it has gone on too long. */
function scheduleProblems(schedule: Schedule | undefined, maxAgeMs: number): string[] {
  if (!schedule?.first_at) return [];
  const age = Date.now() - Date.parse(schedule.succeeded_at ?? schedule.first_at);
  return [
    ...(schedule.last?.status === "failed" ? [`The last run failed: ${schedule.last.errors.join(" ")}`] : []),
    ...(age > maxAgeMs ? [`No run has succeeded for ${duration(age)}. Check the scheduler and the recent runs.`] : []),
  ];
}
