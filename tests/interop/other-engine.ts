import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { LakeReader } from "../../lake/read/reader.js";
import { installDeltaJars, installPackages, QUIET_TOOLS } from "../../scripts/python-env.js";
import { scratchDir } from "../support/scratch.js";

/** Opens a release the way `f1lake sql` does. */
export async function inRelease(lake, asOf, work) {
  const reader = await LakeReader.open(lake, { asOf });
  try {
    return await work(reader);
  } finally {
    reader.close();
  }
}

/** Requests for the tables of a release. Without `asOf` they name no version, so the reader must find the latest. */
export function requestsFor(lake, { asOf = undefined, only = undefined } = {}) {
  return inRelease(lake, asOf, ({ release }) =>
    Object.entries(release.tables)
      .filter(([table]) => !only || only.includes(table))
      .map(([table, { version }]) => ({ lake, table, asOf, ...(asOf && { version }) })),
  );
}

/** Reads all the requests in one process, and returns a function that lists how some of them differ from ours. */
export async function readWith(reader, requests) {
  const folder = scratchDir();
  const outputs = new Map(requests.map((request, at) => [request, join(folder, String(at))]));
  const file = join(folder, "requests.json");
  writeFileSync(file, JSON.stringify(requests.map((request) => ({ ...request, output: outputs.get(request) }))));
  const args = ["-B", join(import.meta.dirname, "read_tables.py"), reader, file];
  await promisify(execFile)(installPackages("tests"), reader === "spark" ? [...args, installDeltaJars()] : args, {
    cwd: folder,
    env: { PATH: process.env.PATH, HOME: folder, ...QUIET_TOOLS },
    maxBuffer: 1e8,
  });
  return async (some) => {
    const found = [];
    for (const request of some) {
      const difference = await compare(request, outputs.get(request));
      if (difference) found.push(`${request.table} at ${request.version ?? "its latest version"}: ${difference}`);
    }
    return found;
  };
}

function compare({ lake, table, asOf }, output) {
  if (existsSync(`${output}.error`)) return readFileSync(`${output}.error`, "utf8");
  return inRelease(lake, asOf, async (reader) => {
    const [ours, theirs] = [`from ${table}`, `from '${output}/*.parquet'`];
    await reader.expose(ours);
    const [ourColumns, theirColumns] = [[...(await reader.db.describe(ours))], [...(await reader.db.describe(theirs))]];
    if (String(ourColumns) !== String(theirColumns)) return `columns ${theirColumns} instead of ${ourColumns}`;
    const odd = await reader.rows(`(${ours} except all ${theirs}) union all (${theirs} except all ${ours})`);
    return odd.length > 0 ? `${odd.length} rows differ, such as ${JSON.stringify(odd[0])}` : undefined;
  });
}
