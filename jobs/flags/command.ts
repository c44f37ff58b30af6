import { type Command, InvalidArgumentError } from "commander";
import { UsageError } from "../../common/errors.js";
import { readSettings, type Settings } from "../../common/settings.js";
import { printable } from "../../common/wording.js";
import { LakeReader } from "../../lake/read/reader.js";

/** Flags over environment over defaults. `flags` gives a command's own flags under their variables' names. */
export function settingsOf(command: Command, flags: Readonly<Record<string, string | undefined>> = {}): Settings {
  const { dir, pipeline, engine, sparkMaster } = command.optsWithGlobals<Record<string, string | undefined>>();
  const globals = {
    F1LAKE_DIR: dir,
    F1LAKE_PIPELINE: pipeline,
    F1LAKE_ENGINE: engine,
    F1LAKE_SPARK_MASTER: sparkMaster,
  };
  const given = Object.entries({ ...globals, ...flags }).filter(([, value]) => value);
  const settings = readSettings({ ...process.env, ...Object.fromEntries(given) });
  if (sparkMaster && !settings.spark) throw new UsageError("--spark-master has no effect alone. Add --engine spark.");
  return settings;
}

/** Opens one release for the length of `work`. */
export async function reading<T>(
  settings: Settings,
  work: (reader: LakeReader) => Promise<T>,
  asOf?: string,
  { ignoresCache = false, isForOwnSql = false } = {},
): Promise<T> {
  const reader = await LakeReader.open(settings.dir, {
    asOf,
    memory: settings.memory,
    env: settings.env,
    ignoresCache,
    isForOwnSql,
  });
  try {
    return await work(reader);
  } finally {
    reader.close();
  }
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** The parser of a flag that may be given several times. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`warning: ${printable(text)}\n`);
}
