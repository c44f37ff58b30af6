import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchDir } from "../../support/scratch.js";

const hasSystemd = spawnSync("systemd-analyze", ["--version"]).status === 0;

test.skipIf(!hasSystemd)("systemd accepts every unit without a remark", () => {
  const units = readdirSync("deploy").filter((name) => /\.(service|timer)$/.test(name));
  expect(units).toHaveLength(4);
  const paths = units.map((name) => resolve("deploy", name));
  const { status, stderr } = spawnSync("systemd-analyze", ["verify", ...paths], { encoding: "utf8" });
  // A misspelt setting is only a warning, and leaves the status at 0.
  expect([status, stderr.split("\n").filter((line) => line.includes("f1lake"))]).toEqual([0, []]);
});

const workflow = readFileSync("deploy/github-actions.yml", "utf8");

test.each([
  ["a restored lake", { RESTORED: "lake-1-1" }, true, 0],
  ["a failed restore", {}, false, 1],
  ["a lake that was unpacked in part", {}, true, 1],
  ["a first run by hand", { NEW_LAKE: "true" }, false, 0],
  ["a run by hand that does not ask for a new lake", { NEW_LAKE: "false" }, false, 1],
  ["a new lake over a part of the old", { NEW_LAKE: "true" }, true, 1],
])("the workflow's guard, given %s", (_what, env, hasFolder, status) => {
  const [, script] = /id: lake\n[\s\S]*?run: \|\n((?: {10}.*\n)+)/.exec(workflow);
  const cwd = scratchDir();
  if (hasFolder) mkdirSync(join(cwd, "data"));
  expect(spawnSync("bash", ["-ec", script], { cwd, env: { PATH: process.env.PATH, ...env } }).status).toBe(status);
});

test("the workflow saves the lake only when the guard has passed", () => {
  expect(workflow).toMatch(/cache\/save@v\d+\n +if: always\(\) && steps\.lake\.outcome == 'success'\n/);
});

test.each(["github-actions.yml", "github-actions-bucket.yml"])("%s builds in no step that has a secret", (name) => {
  const text = readFileSync(join("deploy", name), "utf8").replace(/^ *#.*\n/gm, "");
  const [beforeSteps, ...steps] = text.split(/^ {6}- /m);
  expect(beforeSteps).not.toContain("secrets.");
  const withSecrets = steps.filter((step) => step.includes("secrets."));
  expect(withSecrets).toEqual([expect.stringContaining("node dist/jobs/cli.js run")]);
  expect(withSecrets[0]).not.toMatch(/\b(npm|npx|uses)\b/);
});

test.each([
  ["no bucket", { F1LAKE_DIR: "" }, 1, ""],
  ["a lost race", { RUN_EXIT: "75" }, 0, "run status"],
  ["a failed run", { RUN_EXIT: "1" }, 1, "run"],
  ["the weekly turn", { IS_WEEKLY: "true" }, 0, "run vacuum status"],
])("the bucket's workflow, given %s", (_what, env, status, commands) => {
  const [, script] = /run: \|\n((?: {10}.*\n)+)/.exec(readFileSync("deploy/github-actions-bucket.yml", "utf8"));
  const cwd = scratchDir();
  writeFileSync(join(cwd, "calls"), "");
  const node = 'node() { echo "$2" >> calls; [ "$2" != run ] || return "$RUN_EXIT"; }';
  const given = { PATH: process.env.PATH, F1LAKE_DIR: "s3://bucket/f1", RUN_EXIT: "0", ...env };
  expect(spawnSync("bash", ["-ec", `${node}\n${script}`], { cwd, env: given }).status).toBe(status);
  expect(readFileSync(join(cwd, "calls"), "utf8").trim().replaceAll("\n", " ")).toBe(commands);
});
