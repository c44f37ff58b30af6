import type { Command } from "commander";
import type { Backfill } from "../bronze/source.js";
import { UsageError } from "../common/errors.js";
import type { Settings } from "../common/settings.js";
import { Database } from "../lake/duckdb/database.js";
import { latestRelease } from "../lake/read/releases.js";
import { Snapshot } from "../lake/read/snapshot.js";
import { Layout } from "../lake/store/layout.js";
import { readManifest } from "../lake/store/manifest.js";
import { print, settingsOf } from "./flags/command.js";
import { addBackfillFlags, type BackfillFlags, backfillChoice } from "./formula1/openf1-flags.js";
import { createLogger } from "./output/logger.js";
import { loadDeclarations } from "./steps/load-pipeline.js";
import { printOutcome, writing } from "./steps/writing.js";

interface Options extends BackfillFlags {
  readonly force?: boolean;
  readonly acceptShrunk?: boolean;
  readonly dryRun?: boolean;
}

export function register(program: Command): void {
  addBackfillFlags(program.command("backfill"))
    .option("--force", "fetch again what the lake already has")
    .option("--accept-shrunk", "let a reply that lost many rows replace the current version")
    .option("--dry-run", "only say how many requests and minutes it needs")
    .action(async (options: Options, command: Command) => {
      const { force, acceptShrunk } = options;
      const choice = { ...backfillChoice(options), force, acceptShrunk };
      const settings = settingsOf(command);
      const loaded = await loadDeclarations(settings);
      const backfill = await loaded.pipeline.sources.find((source) => source.backfill)?.backfill?.();
      if (!backfill) {
        throw new UsageError(
          `The pipeline "${loaded.pipeline.name}" has no backfill. Use \`f1lake import\` or \`f1lake run\`.`,
        );
      }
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
