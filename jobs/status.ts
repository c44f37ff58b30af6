import { type Command, Option } from "commander";
import { isInFuture, latestBelievableTime } from "../common/clock.js";
import { EXIT, LakeError } from "../common/errors.js";
import { formatTable } from "../common/text-table.js";
import type { Row } from "../common/values.js";
import { counted, duration, grouped, printable, size } from "../common/wording.js";
import { Database } from "../lake/duckdb/database.js";
import { selectOps } from "../lake/ops-log.js";
import { noLake } from "../lake/read/reader.js";
import { Layout } from "../lake/store/layout.js";
import { DEFAULT_MAX_AGE_MS, type Health, readHealth } from "../pipelines/upkeep/health.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";
import { period } from "./flags/period.js";
import { loadPipeline } from "./steps/load-pipeline.js";

const MOST_ROWS = 10;
const MOST_GAPS_OF_A_REMEDY = 5;

export function register(program: Command): void {
  program
    .command("status")
    .summary("freshness, gaps, recent runs and disk use")
    .description(
      "Say whether the lake is current, behind or failing, and show gaps, recent runs, drift, quarantine, standing doubts and disk use. It makes no request, and exits 1 when the lake needs a person.",
    )
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addOption(
      new Option("--max-age <period>", "how long the lake may go without a successful run")
        .argParser(period)
        .default(DEFAULT_MAX_AGE_MS, "24h"),
    )
    .addHelpText("after", examples("f1lake status", "f1lake status --format json --max-age 6h"))
    .action(async ({ format, maxAge }: { format: string; maxAge: number }, command: Command) => {
      const settings = settingsOf(command);
      const { pipeline } = await loadPipeline(settings);
      const health = await reading(settings, (reader) => readHealth(reader, pipeline, maxAge)).catch((error: unknown) =>
        withLastError(settings.dir, error),
      );
      if (!health.healthy) process.exitCode = EXIT.failed;
      print(format === "json" ? JSON.stringify(health, null, 2) : describe(health));
    });
}

function describe({
  headline,
  problems,
  notes,
  release,
  published_at,
  last_successful_run_at,
  sources,
  gaps_by_remedy,
  runs,
  drift,
  held,
  quarantine,
  doubts,
  disk,
}: Health): string {
  return [
    printable(headline),
    ...[...problems, ...notes].map((line) => `  - ${printable(line)}`),
    "",
    `Release ${release}, published ${ago(published_at)}. ${lastSuccess(last_successful_run_at, runs)}`,
    `Disk: ${size(disk.total_bytes)} (Bronze ${size(disk.bronze_bytes)}, Silver ${size(disk.silver_bytes)}, Gold ${size(disk.gold_bytes)}); ${size(disk.free_bytes)} free.`,
    ...section(
      "Sources",
      sources.map(({ name, newest, last_loaded_at }) => ({
        source: name,
        "last new data": ago(last_loaded_at),
        newest,
      })),
    ),
    ...gapsSection(gaps_by_remedy),
    ...section(
      "Recent runs",
      runs.map((run) => ({
        started: ago(run.started_at),
        command: run.command,
        status: run.status,
        took: run.finished_at && duration(Date.parse(run.finished_at) - Date.parse(run.started_at)),
        release: run.release,
        "new rows": run.rows_landed,
        error: run.errors?.[0]?.split(". ")[0] ?? null,
      })),
    ),
    ...section(
      "Drift",
      drift.map(({ last_seen_at, ...seen }) => ({ ...seen, "last seen": ago(last_seen_at) })),
    ),
    ...section(
      "Held back",
      held.map(({ ingested_at, ...load }) => ({ ...load, fetched: ago(ingested_at) })),
    ),
    ...section("Quarantine", quarantine),
    ...doubtsSection(doubts),
  ].join("\n");
}

function section(title: string, rows: readonly Row[], most = MOST_ROWS): string[] {
  if (rows.length === 0) return ["", `${title}: none.`];
  const more = rows.length > most ? [`and ${rows.length - most} more; --format json lists all.`] : [];
  return ["", title, formatTable(rows.slice(0, most)), ...more];
}

function gapsSection(groups: Health["gaps_by_remedy"]): string[] {
  if (groups.length === 0) return section("Gaps", []);
  return groups.flatMap(({ remedy, gaps }) =>
    section(`Gaps (${grouped(gaps.length)}). ${remedy}.`, gaps, MOST_GAPS_OF_A_REMEDY),
  );
}

/** A lake that is only ever filled by hand has had no `run`, and is none the worse for it. */
function lastSuccess(scheduledAt: string | null, runs: Health["runs"]): string {
  const other = runs.find(({ status }) => status === "ok");
  if (scheduledAt || !other) return `Last successful run: ${ago(scheduledAt)}.`;
  const last = `Last successful ${other.command}: ${ago(other.finished_at)}.`;
  return runs.some(({ command }) => command === "sample") ? last : `${last} \`f1lake run\` keeps a lake up to date.`;
}

function doubtsSection({ table, count, unsettled, by_check }: Health["doubts"]): string[] {
  if (count === 0) return ["", "Doubts: none."];
  const lines = by_check
    .filter((kind) => kind.unsettled > 0)
    .map(({ example, severity, unsettled: alike }) => {
      const more = alike > 1 ? ` (And ${alike - 1} more of the kind.)` : "";
      return `  - [${severity}] ${printable(example)}${more}`;
    });
  const settled = count > unsettled ? `, of which ${grouped(count - unsettled)} settled` : "";
  return [
    "",
    `Doubts: ${grouped(count)} standing${settled}. \`f1lake sql "select doubt from ${table}"\` lists them.`,
    ...lines.slice(0, MOST_ROWS),
    ...(lines.length > MOST_ROWS ? [`  and ${counted(lines.length - MOST_ROWS, "more kind")}.`] : []),
  ];
}

function ago(instant: string | null): string {
  if (!instant) return "never";
  return isInFuture(instant) ? "at an unknown time" : `${duration(Math.max(0, Date.now() - Date.parse(instant)))} ago`;
}

/** A lake whose every run has failed has no release to report on, but it does have the reason. */
async function withLastError(dir: string, error: unknown): Promise<never> {
  if (!(error instanceof LakeError) || error.message !== noLake(dir).message) throw error;
  const db = await Database.open();
  const runs = `from (${await selectOps(new Layout(dir), "runs")}) where len(errors) > 0 order by started_at > $1::timestamptz, started_at desc limit 1`;
  const [last] = await db.rows<{ errors: string[] }>(runs, [latestBelievableTime()]).finally(() => db.close());
  throw last
    ? new LakeError(`Nothing has been published at ${dir}. The last run said: ${last.errors.join(" ")}`)
    : error;
}
