// Compiles the TypeScript, puts each SQL file beside the module that reads it, and bundles the command line and the
// report's browser code.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { bundleCli } from "./bundle-cli.js";
import { bundlePicture } from "./bundle-picture.js";
import { licencesOf } from "./licences.js";

const { include } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
const BROWSER = join("report", "browser");
const BUNDLE = "dist/report/bundle";
const isAsset = (path) => path !== BROWSER && (statSync(path).isDirectory() || /\.(sql|py)$/.test(path));

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
for (const folder of include.filter((name) => !name.endsWith(".ts") && existsSync(name))) {
  cpSync(folder, `dist/${folder}`, { recursive: true, filter: isAsset });
}
await bundleCli();
bundlePicture(`${BUNDLE}/picture`);

// A classic script, because a page opened from disk may not load modules.
const { metafile } = buildSync({
  entryPoints: ["main.ts", "styles/index.css"].map((file) => ({ in: join(BROWSER, file), out: "report" })),
  outdir: BUNDLE,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  metafile: true,
  banner: {
    js: "/*! Includes Observable Plot, D3 and their dependencies. Their licences are in the text file beside this one. */",
  },
});
writeFileSync(`${BUNDLE}/licences.txt`, licencesOf(Object.keys(metafile.outputs[`${BUNDLE}/report.js`].inputs)));
