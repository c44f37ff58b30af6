import type { Command } from "commander";
import { UsageError } from "../common/errors.js";
import type { Settings } from "../common/settings.js";
import { Database } from "../lake/duckdb/database.js";
import { latestRelease } from "../lake/read/releases.js";
import { Snapshot } from "../lake/read/snapshot.js";
import { Layout } from "../lake/store/layout.js";
import { readManifest } from "../lake/store/manifest.js";
import type { Backfill } from "../pipelines/define/offers.js";
import { examples, print, repeated, settingsOf, wholeNumber } from "./flags/command.js";
import { createLogger } from "./output/logger.js";
import { loadPipeline } from "./steps/load-pipeline.js";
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
      const loaded = await loadPipeline(settings);
      const backfill = await loaded.pipeline.backfill?.();
      if (!backfill) {
        throw new UsageError(
          `The pipeline "${loaded.pipeline.name}" has no backfill. Use \`f1lake import\` or \`f1lake run\`.`,
        );
      }
      const choice = { ...options, seasons, meetings, sessions, races };
      if (options.dryRun) return dryRun(settings, backfill, choice);
      process.once("SIGINT", () => {
        process.stderr.write("\nStopped. Nothing is lost: repeat the command to carry on.\n");
        process.kill(process.pid, "SIGINT");
      });
      const result = await writing(settings, { command: "backfill", force, acceptShrunk, ...loaded }, async (run) => {
        await run.catchUp();
        await backfill.fetch(run, choice);
      });
      printOutcome(result);
    });
}

async function dryRun(settings: Settings, backfill: Backfill, choice: object): Promise<void> {
  const layout = new Layout(settings.dir);
  await readManifest(layout);
  const db = await Database.open();
  try {
    const snapshot = new Snapshot(db, layout, await latestRelease(layout));
    print(
      `${await backfill.estimate(snapshot, settings, createLogger(settings.logLevel), choice)} Nothing was stored.`,
    );
  } finally {
    db.close();
  }
}
