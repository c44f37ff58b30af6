// Bundles the command line and the API, since loading a thousand modules one by one takes most of a second.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { build, transform } from "esbuild";
import { licencesOf } from "./licences.js";

/** What a query or a scheduled run loads. Some of the other packages read files of their own. */
const BUNDLED = [
  "@duckdb/node-api",
  "axios",
  "commander",
  "fastest-levenshtein",
  "http-proxy-agent",
  "https-proxy-agent",
  "p-limit",
  "p-retry",
  "pino",
  "string-width",
  "zod",
];

/** A module finds its SQL by its own address, so `import.meta.url` stays that of the module's place in dist/. */
const ownAddresses = {
  name: "own-addresses",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes("import.meta")) return undefined;
      const fromChunk = `../${relative(".", path).split(sep).join("/").replace(/ts$/, "js")}`;
      const { code } = await transform(source, {
        loader: "ts",
        define: { "import.meta.url": "moduleUrl" },
        banner: `const moduleUrl = new URL(${JSON.stringify(fromChunk)}, import.meta.url).href;`,
        sourcefile: path,
        sourcemap: "inline",
      });
      return { contents: code };
    });
  },
};

export async function bundleCli() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { metafile } = await build({
    entryPoints: { "jobs/cli": "jobs/cli.ts", "cli/api": "index.ts" },
    outdir: "dist",
    chunkNames: "cli/[name]-[hash]",
    bundle: true,
    // Both entries import the same chunks, so a pipeline's `import "f1lake"` shares the command line's copy.
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    legalComments: "none",
    sourcemap: true,
    sourcesContent: false,
    metafile: true,
    external: ["@duckdb/node-bindings", ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    // The CommonJS packages need a `require`.
    banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
    plugins: [ownAddresses],
  });
  writeFileSync("dist/cli/licences.txt", licencesOf(Object.keys(metafile.inputs)));
  chmodSync("dist/jobs/cli.js", 0o755);
}
