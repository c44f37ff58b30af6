import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { BYTECODE } from "../../../dist/jobs/start/bundle.js";
import { scratchDir } from "../../support/scratch.js";

const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" }).trim();

test("the Node that built the bundle accepts its bytecode", () => {
  const program = `import { readFileSync } from "node:fs";
    import { BYTECODE, compileBundle } from "./dist/jobs/start/bundle.js";
    console.log(String(compileBundle(readFileSync(BYTECODE)).cachedDataRejected));`;
  expect(node("--input-type=module", "-e", program)).toBe("false");
});

test("the program starts with bytecode that is cut short, and with none", () => {
  const copy = scratchDir();
  for (const path of ["package.json", "dist/cli", "dist/jobs"]) cpSync(path, join(copy, path), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  const bytecode = join(copy, "dist/cli", basename(BYTECODE.pathname));
  const usage = () => node(join(copy, "dist/jobs/cli.js"), "sql", "--help");
  writeFileSync(bytecode, readFileSync(bytecode).subarray(0, 100_000));
  expect(usage()).toMatch(/^Usage: f1lake sql/);
  rmSync(bytecode);
  expect(usage()).toMatch(/^Usage: f1lake sql/);
});
