import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { codeOf, UsageError } from "../common/errors.js";
import { examples, print } from "./flags/command.js";
import { EXAMPLE_TABLES } from "./formula1/example-tables.js";
import { shellWord } from "./output/shell-word.js";
import { moduleIn } from "./steps/load-pipeline.js";

export function register(program: Command): void {
  program
    .command("init")
    .summary("write a folder of example tables to start your own from")
    .description("Write a folder of .sql files, each of which becomes a Gold table. No file is overwritten.")
    .argument("[folder]", "where to write them", "my-tables")
    .addHelpText("after", examples("f1lake init", "f1lake init analysis"))
    .action(async (folder: string, _: unknown, command: Command) => {
      await mkdir(folder, { recursive: true }).catch((error: unknown) => {
        if (!["EEXIST", "ENOTDIR"].includes(codeOf(error) ?? "")) throw error;
        throw new UsageError(`${folder} is a file, or below one. Name a folder.`);
      });
      const module = await moduleIn(folder);
      if (module) throw new UsageError(`Beside ${module}, SQL files would not be tables. Name another folder.`);
      for (const [name, sql] of Object.entries(EXAMPLE_TABLES)) {
        const path = join(folder, `${name}.sql`);
        print((await writeNew(path, sql)) ? `Wrote ${path}.` : `${path} is there already, and stays as it is.`);
      }
      const { dir } = command.optsWithGlobals<{ dir?: string }>();
      const lake = dir ? ` --dir ${shellWord(dir)}` : "";
      print(
        "",
        "Build them in a lake that has data, which then remembers the folder:",
        `  f1lake rebuild --pipeline ${shellWord(folder)}${lake}`,
        `  f1lake sql "from gold.${Object.keys(EXAMPLE_TABLES).at(-1)}"${lake}`,
      );
    });
}

function writeNew(path: string, text: string): Promise<boolean> {
  return writeFile(path, text, { flag: "wx" }).then(
    () => true,
    (error: unknown) => (codeOf(error) === "EEXIST" ? false : Promise.reject(error)),
  );
}
