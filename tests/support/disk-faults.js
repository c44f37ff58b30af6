import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const CHANGES = ["appendFile", "link", "mkdir", "rename", "rm", "writeFile"];

/** Calls `before(name, path)` ahead of every change that Node makes on disk. Returns the function that undoes this. */
export function interceptDiskChanges(before) {
  const originals = Object.fromEntries(CHANGES.map((name) => [name, fs.promises[name]]));
  for (const name of CHANGES) {
    fs.promises[name] = async (...args) => {
      before(name, String(args[name === "link" || name === "rename" ? 1 : 0]));
      return originals[name](...args);
    };
  }
  syncBuiltinESMExports();
  return () => {
    Object.assign(fs.promises, originals);
    syncBuiltinESMExports();
  };
}

/** Runs `work` on a disk that fills up at its `step`th change. Returns whether it got that far. */
export async function withDiskFullAt(step, work, { canDelete = true } = {}) {
  let count = 0;
  const restore = interceptDiskChanges((name) => {
    if (canDelete && name === "rm") return;
    if (++count >= step) throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
  });
  try {
    await work();
  } catch (error) {
    if (error.code !== "ENOSPC") throw error;
  } finally {
    restore();
  }
  return count >= step;
}
