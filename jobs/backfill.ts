import type { Command } from "commander";
import { estimateBackfill } from "../bronze/openf1/estimate.js";
import { openF1Source } from "../bronze/openf1/source.js";
import { type BackfillOptions, OpenF1Sync } from "../bronze/openf1/sync.js";
import type { BackfillPolicy } from "../bronze/openf1/wanted.js";
import { UsageError } from "../common/errors.js";
import type { Settings } from "../common/settings.js";
import { counted, duration } from "../common/wording.js";
import { Database } from "../lake/duckdb/database.js";
import { latestRelease } from "../lake/read/releases.js";
import { Snapshot } from "../lake/read/snapshot.js";
import { Layout } from "../lake/store/layout.js";
import { readManifest } from "../lake/store/manifest.js";
import { examples, print, repeated, settingsOf, wholeNumber } from "./flags/command.js";
import { createLogger } from "./output/logger.js";
import { printOutcome, writing } from "./steps/writing.js";

interface Options {
  readonly season?: number[];
  readonly meeting?: number[];
  readonly session?: number[];
  readonly race?: string[];
  readonly telemetry?: boolean;
  readonly force?: boolean;
  readonly acceptShrunk?: boolean;
  readonly dryRun?: boolean;
}

export function register(program: Command): void {
  program
    .command("backfill")
    .summary("fetch seasons, weekends or sessions from OpenF1")
    .description(
      "Fetch seasons, weekends or sessions from OpenF1. It skips what the lake has, and resumes if interrupted.",
    )
    .option("--season <year>", "a season, 2023 or later (repeatable)", repeated(wholeNumber))
    .option("--meeting <key>", "a weekend, by meeting_key (repeatable)", repeated(wholeNumber))
    .option("--session <key>", "a session, by session_key (repeatable)", repeated(wholeNumber))
    .option("--race <name>", "only this race of --season, by name, town or country (repeatable)", repeated(String))
    .option("--telemetry", "also car data and location: about 40 more requests a session")
    .option("--force", "fetch again what the lake already has")
    .option("--accept-shrunk", "let a reply that lost many rows replace the current version")
    .option("--dry-run", "only say how many requests and minutes it needs")
    .addHelpText(
      "after",
      examples(
        'f1lake backfill --season 2025 --race "abu dhabi"',
        "f1lake backfill --season 2024 --season 2025 --dry-run",
        "f1lake backfill --session 9839 --telemetry",
      ),
    )
    .action(async (options: Options, command: Command) => {
      const {
        season: seasons = [],
        meeting: meetings = [],
        session: sessions = [],
        race: races = [],
        force,
        acceptShrunk,
      } = options;
      if (races.length > 0 && seasons.length === 0)
        throw new UsageError('--race needs a season: --season 2025 --race "abu dhabi".');
      if (seasons.length + meetings.length + sessions.length === 0) {
        throw new UsageError("Say what to fetch with --season, --meeting or --session. Add --help for examples.");
      }
      const settings = settingsOf(command);
      const backfill = { ...options, seasons, meetings, sessions, races };
      if (options.dryRun) return dryRun(settings, backfill);
      process.once("SIGINT", () => {
        process.stderr.write("\nStopped. Nothing is lost: repeat the command to carry on.\n");
        process.kill(process.pid, "SIGINT");
      });
      const result = await writing(settings, { command: "backfill", force, acceptShrunk }, async (run) => {
        if (!run.pipeline.sources.includes(openF1Source)) {
          throw new UsageError(
            `The pipeline "${run.pipeline.name}" does not read OpenF1. Use \`f1lake import\` or \`f1lake run\`.`,
          );
        }
        await run.catchUp();
        await (await OpenF1Sync.open(run)).backfill(backfill);
      });
      printOutcome(result);
    });
}

async function dryRun(settings: Settings, options: BackfillOptions & Partial<BackfillPolicy>): Promise<void> {
  const layout = new Layout(settings.dir);
  await readManifest(layout);
  const db = await Database.open();
  try {
    const snapshot = new Snapshot(db, layout, await latestRelease(layout));
    const { sessions, sessionsToFetch, requests, milliseconds } = await estimateBackfill(
      snapshot,
      settings,
      createLogger(settings.logLevel),
      options,
    );
    const time = milliseconds < 60_000 ? "under a minute" : `about ${duration(Math.max(milliseconds, 90_000))}`;
    print(
      `${sessionsToFetch} of ${counted(sessions, "session")} to fetch: ${counted(requests, "request")}, ${time} at the rate limit. Nothing was stored.`,
    );
  } finally {
    db.close();
  }
}
