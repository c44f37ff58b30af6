// Bundles the command line and the API as one script with its bytecode, since loading a thousand modules one by one
// takes most of a second.
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const ENTRY = `
  export const main = (args) => require("./jobs/start/main.js").main(args);
  export const api = () => require("./index.js");`;

/** What most commands load. The other packages are loaded on demand, and some read files of their own. */
const BUNDLED = [
  "@duckdb/node-api",
  "commander",
  "fastest-levenshtein",
  "p-limit",
  "p-retry",
  "pino",
  "string-width",
  "zod",
];

/** Keeps each module's own address, by which it finds its SQL. */
const ownAddresses = {
  name: "own-addresses",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const inDist = relative("dist", path).split(sep).join("/");
      if (inDist.startsWith("..")) return undefined;
      const contents = readFileSync(path, "utf8")
        .replaceAll("createRequire(import.meta.url)(", "require(")
        .replaceAll("import.meta.url", `(distUrl + ${JSON.stringify(inDist)})`);
      return { contents };
    });
  },
};

export async function bundleCli() {
  const { BUNDLE, BYTECODE, compileBundle, loadBundle } = await import("../dist/jobs/start/bundle.js");
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { metafile, outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: "dist" },
    write: false,
    bundle: true,
    minifyWhitespace: true,
    legalComments: "none",
    format: "cjs",
    platform: "node",
    target: "node20",
    // A script with bytecode has no `import()`.
    supported: { "dynamic-import": false },
    metafile: true,
    external: ["@duckdb/node-bindings", ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    banner: { js: '(function (require, distUrl) { "use strict"; const module = {};' },
    footer: { js: "return module.exports; })" },
    plugins: [ownAddresses],
  });
  mkdirSync("dist/cli");
  writeFileSync(BUNDLE, inAscii(outputFiles[0].text));
  writeFileSync(BYTECODE, bytecodeOf(compileBundle));
  writeFileSync(
    "dist/cli/api.js",
    `import { loadBundle } from "../jobs/start/bundle.js";\n\nexport const { ${Object.keys(loadBundle().api()).join(", ")} } = loadBundle().api();\n`,
  );
  writeFileSync("dist/cli/licences.txt", licencesOf(Object.keys(metafile.inputs)));
  chmodSync("dist/jobs/cli.js", 0o755);
}

/** esbuild escapes all but the characters in patterns. A script of one byte a character is quicker to read. */
function inAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** V8 would leave out every function that has not run yet. It refuses bytecode that was saved under other flags. */
function bytecodeOf(compile) {
  setFlagsFromString("--no-lazy");
  const script = compile();
  setFlagsFromString("--lazy");
  return script.createCachedData();
}
