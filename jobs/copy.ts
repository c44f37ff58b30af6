import type { Command } from "commander";
import { UsageError } from "../common/errors.js";
import { readSettings } from "../common/settings.js";
import { counted, size } from "../common/wording.js";
import { copyLake } from "../lake/upkeep/copy-lake.js";
import { examples, print } from "./flags/command.js";

export function register(program: Command): void {
  program
    .command("copy")
    .summary("copy a lake to or from a bucket")
    .description(
      "Copy a lake with every release that it keeps, checking each file against its hash. Repeat the command to carry on after an interruption, or to bring the copy up to date.",
    )
    .argument("<from>", "a folder, or s3://bucket/prefix")
    .argument("<to>", "an empty folder or prefix, or an earlier copy")
    .addHelpText(
      "after",
      examples("f1lake copy data s3://my-bucket/f1", "f1lake copy s3://my-bucket/f1 /mnt/backup/f1"),
    )
    .action(async (from: string, to: string) => {
      const locate = (given: string): string => readSettings({ ...process.env, F1LAKE_DIR: given }).dir;
      if (!from || !to) throw new UsageError("Name both the lake and where to copy it: f1lake copy FROM TO.");
      const { release, files, bytes, present, leftOut } = await copyLake(locate(from), locate(to), process.env);
      const others = present > 0 ? ` It already had ${counted(present, "file")}.` : "";
      print(`${locate(to)} has release ${release}: copied ${counted(files, "file")}, ${size(bytes)}.${others}`);
      if (leftOut > 0)
        print(`Left out ${counted(leftOut, "damaged or missing file")} that only earlier releases need.`);
    });
}
