// Compiles the TypeScript and puts each SQL file beside the module that reads it.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readFileSync, rmSync, statSync } from "node:fs";

const { include } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
const isAsset = (path) => statSync(path).isDirectory() || /\.(sql|py|css)$/.test(path);

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
for (const folder of include.filter((name) => !name.endsWith(".ts") && existsSync(name))) {
  cpSync(folder, `dist/${folder}`, { recursive: true, filter: isAsset });
}
if (existsSync("dist/jobs/cli.js")) chmodSync("dist/jobs/cli.js", 0o755);
