import { type Command, Option } from "commander";
import { UsageError } from "../common/errors.js";
import type { LakeReader } from "../lake/read/reader.js";
import { leaseRelease } from "../lake/read/reader-leases.js";
import { findRelease, type Release } from "../lake/read/releases.js";
import { Snapshot } from "../lake/read/snapshot.js";
import { tablesByName } from "../pipelines/define/pipeline.js";
import { examples, reading, settingsOf } from "./flags/command.js";
import { showSummary, showTable } from "./output/changes.js";
import { TEXT_FORMATS } from "./output/formats.js";
import type { OutputOptions } from "./output/query.js";
import { loadPipeline } from "./steps/load-pipeline.js";

export function register(program: Command): void {
  program
    .command("diff")
    .summary("show what changed between two releases")
    .usage("[options] [FROM [TO]] [TABLE]")
    .description(
      "Count the rows added, removed and changed in each table between two releases, or show one table's changed " +
        "cells before and after. A release is a number or a time. Without releases it compares the last two, and " +
        "without TO it compares FROM with the latest.",
    )
    .argument("[words...]")
    .addOption(
      new Option("--format <format>", "table by default, or by the extension of --output").choices(TEXT_FORMATS),
    )
    .option("-o, --output <file>", "write to a file: .csv, .json or .parquet")
    .option("--raw", "in CSV, do not put ' before text that a spreadsheet would run as a formula")
    .addHelpText(
      "after",
      examples(
        "f1lake diff",
        "f1lake diff stints",
        "f1lake diff 2025-07-06",
        "f1lake diff 11 12 race_laps -o laps.csv",
      ),
    )
    .action(async (words: string[], options: OutputOptions, command: Command) => {
      // No table's name starts with a digit.
      const releases = words.filter((word) => /^\d/.test(word));
      const [table, ...others] = words.filter((word) => !releases.includes(word));
      if (releases.length > 2 || others.length > 0) {
        throw new UsageError(
          "Give at most two releases, each a number or a time, and one table. For example: f1lake diff 11 12 stints.",
        );
      }
      const settings = settingsOf(command);
      const compare = async (reader: LakeReader): Promise<void> => {
        const [from, to] = await findReleases(reader, releases);
        const endLease = leaseRelease(settings.dir, Math.min(from?.release ?? Infinity, to.release));
        try {
          const declared = tablesByName((await loadPipeline(settings)).pipeline);
          const { db, layout } = reader.snapshot;
          const comparison = {
            reader,
            from: new Snapshot(db, layout, from),
            to: new Snapshot(db, layout, to),
            keyOf: (name: string) => declared.get(name)?.key ?? [],
          };
          await (table === undefined ? showSummary(comparison, options) : showTable(comparison, table, options));
        } finally {
          endLease();
        }
      };
      await reading(settings, compare, undefined, { isForOwnSql: true });
    });
}

/** The first release is compared with an empty lake. */
async function findReleases(
  { snapshot: { layout }, release: latest }: LakeReader,
  [from = latest.release > 1 ? String(latest.release - 1) : undefined, to]: readonly string[],
): Promise<[Release | undefined, Release]> {
  return [
    from === undefined ? undefined : await findRelease(layout, from),
    to === undefined ? latest : await findRelease(layout, to),
  ];
}
