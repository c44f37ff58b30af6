import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { scratchDir } from "../../support/scratch.js";

export const exampleFolder = (name) => resolve(import.meta.dirname, "../../../examples", name);

export async function generate(example, file, rows, seed = 1) {
  const path = join(scratchDir(), file);
  const script = join(exampleFolder(example), "generate.js");
  await promisify(execFile)(process.execPath, [script, path, "--rows", `${rows}`, "--seed", `${seed}`]);
  return path;
}

/** The text of every file under a folder whose name matches. */
export function textsIn(folder, pattern) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name));
  return names.map((name) => readFileSync(join(folder, name), "utf8"));
}

/** The packages that an example's pipeline imports, and any path that leaves its folder. */
export function importsOf(example) {
  const sources = textsIn(exampleFolder(example), /\.ts$/).join("\n");
  const names = [...sources.matchAll(/ from "(.+)";/g)].map(([, name]) => name);
  return [...new Set(names.filter((name) => !/^\.\.?\/(gold\/|silver\/)?\w+\.js$/.test(name)))];
}
