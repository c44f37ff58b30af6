import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { UsageError } from "../../common/errors.js";
import { isBucket } from "../../common/location.js";
import { ifPresent } from "../../lake/store/durable-file.js";

const STOPS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Lets `write` make the file under another name, so that a query that fails leaves an earlier file as it was. */
export async function writeOutputFile(
  given: string,
  lake: string,
  write: (path: string) => Promise<unknown>,
): Promise<void> {
  if (isBucket(given))
    throw new UsageError(`--output writes a file on this machine, not ${given}. Upload it from there.`);
  const existing = await ifPresent(stat(given));
  if (existing?.isDirectory()) throw new UsageError(`${given} is a folder. Give --output the name of a file.`);
  if (existing && !existing.isFile()) return void (await write(given));
  const folder = await ifPresent(realpath(dirname(resolve(given))));
  if (!folder)
    throw new UsageError(`The folder ${dirname(resolve(given))} does not exist. Create it, or change --output.`);
  const target = existing ? await realpath(given) : join(folder, basename(given));
  const fromLake = isBucket(lake) ? ".." : relative(await realpath(lake), target);
  if (fromLake.split(sep)[0] !== ".." && !isAbsolute(fromLake)) {
    throw new UsageError(`${given} is inside the lake, which a query may not change. Choose another --output.`);
  }
  const partial = join(dirname(target), `.${randomUUID()}.partial`);
  const stop = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    // The listener is gone by now, so the process ends as it would have without it.
    process.kill(process.pid, signal);
  };
  for (const signal of STOPS) process.once(signal, stop);
  try {
    await write(partial);
    await rename(partial, target);
  } finally {
    for (const signal of STOPS) process.off(signal, stop);
    await rm(partial, { force: true });
  }
}
