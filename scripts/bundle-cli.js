// Bundles the command line and the API, since loading a thousand modules one by one takes most of a second. They share
// their chunks, so a pipeline's `import "f1lake"` loads nothing twice.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const CLI = "dist/jobs/cli.js";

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

/** Keeps each module's own address, by which it finds its SQL. Every file of the bundle is one folder below dist. */
const ownAddresses = {
  name: "own-addresses",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const inDist = relative("dist", path).split(sep).join("/");
      if (inDist.startsWith("..")) return undefined;
      const contents = readFileSync(path, "utf8")
        .replaceAll("createRequire(import.meta.url)(", "require(")
        .replaceAll("import.meta.url", `new URL(${JSON.stringify(`../${inDist}`)}, import.meta.url).href`);
      return { contents };
    });
  },
};

export async function bundleCli() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { metafile } = await build({
    entryPoints: [
      { in: CLI, out: "jobs/cli" },
      { in: "dist/index.js", out: "cli/api" },
    ],
    outdir: "dist",
    chunkNames: "cli/[name]-[hash]",
    allowOverwrite: true,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    format: "esm",
    platform: "node",
    target: "node20",
    metafile: true,
    external: ["@duckdb/node-bindings", ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    plugins: [ownAddresses],
  });
  writeFileSync("dist/cli/licences.txt", licencesOf(Object.keys(metafile.inputs)));
  chmodSync(CLI, 0o755);
}
