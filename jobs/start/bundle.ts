import { createRequire } from "node:module";
import type { Script } from "node:vm";

// Importing a built-in module would evaluate all that it loads lazily.
const require = createRequire(import.meta.url);
const { readFileSync }: typeof import("node:fs") = require("node:fs");
const vm: typeof import("node:vm") = require("node:vm");

/** All of the program in one script, whose modules run when they are first needed. */
export const BUNDLE = new URL("../../cli/bundle.js", import.meta.url);
/** Its bytecode, which suits only the Node that made it. */
export const BYTECODE = new URL(`${process.version}-${process.platform}-${process.arch}.bytecode`, BUNDLE);

interface Bundle {
  main(args: readonly string[]): Promise<void>;
  api(): object;
}

let loaded: Bundle | undefined;

/** The command line and a pipeline's `import "f1lake"` share one copy. */
export function loadBundle(): Bundle {
  loaded ??= compileBundle(readBytecode()).runInThisContext()(require, new URL("..", BUNDLE).href) as Bundle;
  return loaded;
}

export function compileBundle(cachedData?: Buffer): Script {
  return new vm.Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE.href, cachedData });
}

/** Without it the start only takes longer. */
function readBytecode(): Buffer | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}
