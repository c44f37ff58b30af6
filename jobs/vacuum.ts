import { type Command, Option } from "commander";
import { counted, size } from "../common/wording.js";
import { findGarbage, type Garbage, removeGarbage } from "../lake/upkeep/vacuum.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";
import { period } from "./flags/period.js";
import { loadDeclarations } from "./steps/load-pipeline.js";
import { requireLake, writing } from "./steps/writing.js";

const WEEK_MS = 7 * 24 * 3_600_000;

export function register(program: Command): void {
  program
    .command("vacuum")
    .summary("delete old releases and the files that only they need")
    .description(
      "Delete releases that were replaced before the retention period, and the files that only they need. It first checks every file of the current release, and never deletes a Bronze row.",
    )
    .addOption(
      new Option("--retain <period>", "how far back time travel must reach: 30d, 12h, 0d")
        .argParser(period)
        .default(WEEK_MS, "7d"),
    )
    .option("--dry-run", "only say what would be deleted")
    .addHelpText("after", examples("f1lake vacuum --dry-run", "f1lake vacuum --retain 30d"))
    .action(async ({ retain, dryRun }: { retain: number; dryRun?: boolean }, command: Command) => {
      const settings = await requireLake(settingsOf(command));
      const cutoff = retain === 0 ? Infinity : Date.now() - retain;
      const folders = (await loadDeclarations(settings)).pipeline.sources.flatMap(({ leftovers }) => leftovers ?? []);
      if (dryRun)
        return print(describe(true, await reading(settings, ({ snapshot }) => findGarbage(snapshot, cutoff, folders))));
      await writing(settings, { command: "vacuum" }, async ({ writer }) => {
        const garbage = await findGarbage(writer.snapshot, cutoff, folders);
        await removeGarbage(writer.snapshot, garbage);
        print(describe(false, garbage));
      });
    });
}

function describe(isDryRun: boolean, all: readonly Garbage[]): string {
  const garbage = all.filter(({ kind }) => kind !== "stray Bronze file");
  const kinds = [...new Set(garbage.map(({ kind }) => kind))];
  const counts = kinds.map((kind) => counted(garbage.filter((each) => each.kind === kind).length, kind));
  const bytes = garbage.reduce((sum, each) => sum + each.bytes, 0);
  const deleted =
    garbage.length === 0
      ? "Nothing to delete."
      : `${isDryRun ? "Would delete" : "Deleted"} ${counts.join(", ")}: ${size(bytes)}.`;
  if (garbage.length === all.length) return deleted;
  const strays = counted(all.length - garbage.length, "Bronze file");
  return `${deleted} ${isDryRun ? "Would move" : "Moved"} ${strays} to _aside, for rows that the current release may not have.`;
}
