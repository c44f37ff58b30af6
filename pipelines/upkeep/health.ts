import { isOwnLoad } from "../../bronze/files/own/own-file.js";
import { type LedgerEntry, readLedger } from "../../bronze/landing/ledger.js";
import type { Gap } from "../../bronze/source.js";
import { isInFuture, latestBelievableTime } from "../../common/clock.js";
import { counted, duration, size } from "../../common/wording.js";
import { isCatalogCurrent } from "../../lake/commit/catalog.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { describeStale } from "../../lake/read/releases.js";
import type { DiskUse } from "../../lake/store/store.js";
import { storageProblems } from "../../lake/upkeep/storage-problems.js";
import type { Freshness } from "../define/offers.js";
import { type Pipeline, sqlErrorsOf } from "../define/pipeline.js";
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
  /** `failing` when it is not healthy. A healthy lake is `behind` when it lacks what has taken place. */
  readonly state: "current" | "behind" | "failing";
  readonly headline: string;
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
    gaps: readonly Gap[];
  }[];
  /** Every gap, newest first within its group. The group with the newest comes first. */
  readonly gaps_by_remedy: readonly { remedy: string; gaps: readonly Pick<Gap, "what" | "date" | "lacks">[] }[];
  readonly runs: readonly RunRecord[];
  readonly drift: readonly { table_name: string; field: string; kind: string; last_seen_at: string }[];
  readonly held: readonly { table_name: string; slice: string; row_count: number; ingested_at: string }[];
  readonly quarantine: readonly { table_name: string; reason: string; rows: number }[];
  readonly doubts: Doubts;
  readonly disk: DiskUse;
}

export const DEFAULT_MAX_AGE_MS = 24 * 3_600_000;
const HELD_COUNTS_FOR_MS = 7 * 24 * 3_600_000;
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
    const loads = ledger.filter(
      (load) => load.status === "current" && source.tables.some(({ name }) => name === load.table_name),
    );
    const last = loads.findLast(({ ingested_at }) => !isInFuture(ingested_at)) ?? loads.at(-1);
    const { newest, gaps = [] } = (last && (await source.health?.(snapshot, ledger))) ?? {};
    sources.push({
      name: source.name,
      newest: newest ?? versionOf(last),
      last_loaded_at: last?.ingested_at ?? null,
      gaps,
    });
  }
  const freshness = await pipeline.freshness?.(reader);
  const horizon = [latestBelievableTime()];
  const [schedule] = await reader.rows<Schedule>(
    `select max(finished_at) filter (status = 'ok') as succeeded_at, min(started_at) as first_at,
      arg_max({'status': status, 'errors': errors}, started_at) filter (status <> 'unfinished') as last
    from ops.runs where command = 'run' and started_at <= $1::timestamptz`,
    horizon,
  );
  const facts = {
    release: release.release,
    published_at: release.published_at,
    last_successful_run_at: schedule?.succeeded_at ?? null,
    sources,
    gaps_by_remedy: groupByRemedy([...sources.flatMap(({ gaps }) => gaps), ...(freshness?.gaps ?? [])]),
    runs: await reader.rows<RunRecord>(
      "select * exclude (run_id) from ops.runs order by started_at > $1::timestamptz, started_at desc, run_id limit 10",
      horizon,
    ),
    drift: await reader.rows<Health["drift"][number]>(
      `select table_name, field, kind, coalesce(max(seen_at) filter (seen_at <= $1::timestamptz), max(seen_at)) as last_seen_at
      from ops.drift group by all order by last_seen_at desc, field`,
      horizon,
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
  const isHeldLately = facts.held.some(
    ({ ingested_at }) => !isInFuture(ingested_at) && Date.now() - Date.parse(ingested_at) < HELD_COUNTS_FOR_MS,
  );
  const [ahead] = await reader.rows<{ runs: number }>(
    "select count(*) as runs from ops.runs where started_at > $1::timestamptz",
    horizon,
  );
  const own = await pipeline.health?.(reader);
  const staleReasons = Object.values(release.stale ?? {}).map(({ reason }) => reason);
  const problems = [
    ...(await storageProblems(snapshot)),
    ...describeStale(release),
    // An error that no run has met yet.
    ...sqlErrorsOf(pipeline).filter((error) => !staleReasons.includes(error)),
    ...(isHeldLately ? held : []),
    ...scheduleProblems(schedule, maxAgeMs, staleReasons),
    ...(own?.problems ?? []),
    ...(overdue.length > 0
      ? [
          `${counted(overdue.length, "gap")} that a run or backfill should have closed, such as ${overdue.at(-1)?.what}.`,
        ]
      : []),
    ...(facts.disk.free_bytes < LOW_DISK_BYTES
      ? [`Only ${size(facts.disk.free_bytes)} of disk is free. Try \`f1lake vacuum\`.`]
      : []),
  ];
  const notes = [
    ...(own?.notes ?? []),
    ...(isHeldLately ? [] : held),
    ...(ahead?.runs
      ? [
          `${counted(ahead.runs, "run is", "runs are")} dated in the future, so a clock was or is wrong. Such times are ignored.`,
        ]
      : []),
    ...((await isCatalogCurrent(snapshot.layout, release.release))
      ? []
      : ["f1.duckdb is out of date, or the lake has moved. The next run or `f1lake rebuild` rewrites it."]),
  ];
  return { ...headlineOf(problems, freshness), healthy: problems.length === 0, problems, notes, ...facts };
}

/** A user's own file has its columns in place of a version. */
function versionOf(load: LedgerEntry | undefined): string | null {
  if (!load?.source_version) return null;
  return isOwnLoad(load) ? `silver.${load.slice}` : `version ${load.source_version}`;
}

function headlineOf(problems: readonly string[], freshness?: Freshness): Pick<Health, "state" | "headline"> {
  const { lag, newest } = freshness ?? {};
  const said = (state: Health["state"], verdict: string): Pick<Health, "state" | "headline"> => ({
    state,
    headline: newest ? `${verdict}. ${newest}` : `${verdict}.`,
  });
  if (problems.length === 0) return lag ? said("behind", `Behind: ${lag}`) : said("current", "Current");
  const needs = `${counted(problems.length, "problem needs", "problems need")} attention`;
  return said("failing", lag ? `Failing: ${needs}, and ${lag}` : `Failing: ${needs}`);
}

/** `gaps` has those of one day in their order. */
function groupByRemedy(gaps: readonly Gap[]): Health["gaps_by_remedy"] {
  const newestFirst = gaps.toSorted((a, b) => a.date.localeCompare(b.date)).reverse();
  return [...new Set(newestFirst.map(({ remedy }) => remedy))].map((remedy) => ({
    remedy,
    gaps: newestFirst.filter((gap) => gap.remedy === remedy).map(({ what, date, lacks }) => ({ what, date, lacks })),
  }));
}

interface Schedule {
  readonly succeeded_at: string | null;
  readonly first_at: string | null;
  readonly last: { readonly status: string; readonly errors: readonly string[] } | null;
}

/** "Try later" is routine on race weekends, so it only counts once it has gone on too long. */
function scheduleProblems(schedule: Schedule | undefined, maxAgeMs: number, told: readonly string[]): string[] {
  if (!schedule?.first_at) return [];
  const age = Date.now() - Date.parse(schedule.succeeded_at ?? schedule.first_at);
  const errors = schedule.last?.status === "failed" ? schedule.last.errors : [];
  const untold = errors.filter((error) => !told.some((reason) => error.startsWith(reason)));
  return [
    ...(untold.length > 0 ? [`The last run failed: ${untold.join(" ")}`] : []),
    ...(age > maxAgeMs ? [`No run has succeeded for ${duration(age)}. Check the scheduler and the recent runs.`] : []),
  ];
}
