import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { cliLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

function pipelineOf(code) {
  const path = join(scratchDir(), "pipeline.mjs");
  writeFileSync(path, code);
  return path;
}

test("a debug stack trace names the source's files and lines", async () => {
  const broken = pipelineOf(
    'export default { name: "x", sources: [{ name: "s", tables: [], backfill: () => null.fetch }], tables: [] };',
  );
  const { stderr } = await cliLake(undefined, { F1LAKE_LOG_LEVEL: "debug" }).run(
    "backfill",
    "--season",
    2025,
    "--pipeline",
    broken,
  );
  const [, line] = /jobs[\\/]backfill\.ts:(\d+):/.exec(stderr) ?? [];
  expect(readFileSync("jobs/backfill.ts", "utf8").split("\n")[line - 1], stderr).toMatch(/backfill\?\.\(\)/);
});

test("the package's export is the command line's own copy", async () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const pipeline = pipelineOf(`import { LakeError } from ${JSON.stringify(resolve(exports["."].default))};
    throw new LakeError("Known to both.");`);
  expect((await cliLake().run("tables", "--pipeline", pipeline)).stderr).toBe("error: Known to both.\n");
});
