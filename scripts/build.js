// Compiles the TypeScript, puts each SQL file beside the module that reads it, and bundles the report's browser code.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const { include } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
const BROWSER = join("report", "browser");
const BUNDLE = "dist/report/bundle";
const isAsset = (path) => path !== BROWSER && (statSync(path).isDirectory() || /\.(sql|py)$/.test(path));

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
for (const folder of include.filter((name) => !name.endsWith(".ts") && existsSync(name))) {
  cpSync(folder, `dist/${folder}`, { recursive: true, filter: isAsset });
}
if (existsSync("dist/jobs/cli.js")) chmodSync("dist/jobs/cli.js", 0o755);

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
writeFileSync(`${BUNDLE}/licences.txt`, ["./", ...bundledPackages(metafile)].map(licenceOf).join("\n\n\n"));

function bundledPackages({ outputs }) {
  const files = Object.keys(outputs[`${BUNDLE}/report.js`].inputs);
  return new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []).sort());
}

function licenceOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} goes into the report but has no licence file to go with it.`);
  return `== ${name} ${version} ==\n\n${readFileSync(join(folder, file), "utf8").trim()}`;
}
