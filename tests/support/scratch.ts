import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let root: string | undefined;

/** A new empty folder, removed when the test file ends. */
export function scratchDir() {
  root ??= mkdtempSync(join(tmpdir(), "f1lake-test-"));
  return mkdtempSync(join(root, "d"));
}

export function removeScratchDirs() {
  if (root) rmSync(root, { recursive: true, force: true });
  root = undefined;
}
