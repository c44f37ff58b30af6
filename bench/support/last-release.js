import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { TOOLS_DIR } from "../../scripts/python-env.js";

export const LAST_RELEASE = "cb3b497";

/** The command line of the last release, or of another commit, which is built once from this repository's history. */
export function lastReleaseCli(commit = LAST_RELEASE) {
  const folder = join(TOOLS_DIR, commit);
  const cli = join(folder, "dist/jobs/cli.js");
  if (existsSync(cli)) return cli;
  process.stderr.write(`Building commit ${commit} in ${folder}\n`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", commit], {
    cwd: join(import.meta.dirname, "../.."),
    maxBuffer: 2 ** 28,
  });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder, stdio: ["ignore", 2, 2] });
  return cli;
}
