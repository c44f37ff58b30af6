import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { CLI, isolatedEnv } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

const page = readFileSync(new URL("../../../docs/tour.md", import.meta.url), "utf8");
// The install is tested in tests/install, and real data needs the network.
const offlinePart = page.slice(page.indexOf("\n## 2. "), page.indexOf("\n## Go on to real data"));
const steps = [...offlinePart.matchAll(/```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?/gs)];

test("the tour's commands give the answers that it shows, a chart and a site", async () => {
  const [bin, cwd] = [scratchDir(), scratchDir()];
  writeFileSync(join(bin, "npx"), `#!/bin/sh\nshift\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });
  const env = { ...isolatedEnv(), PATH: `${bin}:${process.env.PATH}` };

  expect(steps.filter(([, , answer]) => answer)).toHaveLength(page.match(/```text/g).length);
  for (const [, script, answer] of steps) {
    const { stdout } = await promisify(execFile)("sh", ["-ec", script], { cwd, env });
    if (answer) expect(stdout, script).toContain(answer);
  }

  expect(readFileSync(join(cwd, "site/title-race.png")).toString("latin1", 1, 4)).toBe("PNG");
  expect(readFileSync(join(cwd, "site/index.html"), "utf8")).toMatch(/fictional/i);
});
