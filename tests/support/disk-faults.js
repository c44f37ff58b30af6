import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const CHANGES = ["appendFile", "copyFile", "link", "mkdir", "rename", "rm", "writeFile"];
const HAVE_TARGETS = ["copyFile", "link", "rename"];

/** Calls `before(name, ...args)` ahead of each of these functions of `holder`. Returns the function that undoes this. */
function intercept(holder, names, before) {
  const originals = Object.fromEntries(names.map((name) => [name, holder[name]]));
  for (const name of names) {
    const call = (...args) => {
      before(name.replace(/Sync$/, ""), ...args);
      return originals[name](...args);
    };
    holder[name] = holder === fs ? call : async (...args) => call(...args);
  }
  syncBuiltinESMExports();
  return () => {
    Object.assign(holder, originals);
    syncBuiltinESMExports();
  };
}

/** Calls `before(name, path, source)` ahead of every change that Node makes on disk. Returns the function that undoes this. */
export function interceptDiskChanges(before) {
  const tell = (name, first, second) =>
    HAVE_TARGETS.includes(name) ? before(name, String(second), String(first)) : before(name, String(first));
  const synchronous = CHANGES.map((name) => `${name}Sync`);
  const restores = [intercept(fs.promises, CHANGES, tell), intercept(fs, synchronous, tell)];
  return () => {
    for (const restore of restores) restore();
  };
}

/** Calls `instead(path)` in the place of every sync of a file or folder, which fails if it throws. */
export function interceptSyncs(instead) {
  const { openSync, fsync } = fs;
  const paths = new Map();
  fs.openSync = (path, ...rest) => {
    const descriptor = openSync(path, ...rest);
    paths.set(descriptor, String(path));
    return descriptor;
  };
  // A turn later, so that a sync that nobody waits for shows as late.
  fs.fsync = (descriptor, done) =>
    setImmediate(() => (async () => instead(paths.get(descriptor)))().then(() => done(null), done));
  return () => Object.assign(fs, { openSync, fsync });
}

export function systemError(code) {
  return Object.assign(new Error(`${code}: injected`), { code });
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

/** Calls `before()` ahead of each change that would leave the next writer something else to recover from. */
export function beforeEachNewState(before) {
  let isInside = false;
  return interceptDiskChanges((name, path) => {
    // Calls that change nothing, and scratch files that nothing refers to yet, make no new state.
    const isScratch = name === "writeFile" && /_staging.[0-9a-f-]{36}/.test(path);
    const isIdle = (name === "mkdir" && fs.existsSync(path)) || (name === "rm" && !fs.existsSync(path));
    if (isInside || isScratch || isIdle) return;
    isInside = true;
    before();
    isInside = false;
  });
}

/** Copies of the lake as a kill at each step of `work` would leave it, at the cost of one run and no process. */
export async function statesDuring(dir, work, newFolder) {
  const copies = [];
  const restore = beforeEachNewState(() => {
    copies.push(newFolder());
    fs.cpSync(dir, copies.at(-1), { recursive: true });
  });
  await work().finally(restore);
  return copies;
}
