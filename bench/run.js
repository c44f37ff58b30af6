// Times whole processes side by side, checks that their answers agree, and prints the results as Markdown.
import { existsSync } from "node:fs";
import { loadavg } from "node:os";
import { Command, InvalidArgumentError } from "commander";
import { bucket } from "./cases/bucket.js";
import { chart } from "./cases/chart.js";
import { diff } from "./cases/diff.js";
import { engines } from "./cases/engines.js";
import { f1db } from "./cases/f1db.js";
import { forecasts } from "./cases/forecasts.js";
import { growth, releases, seasons } from "./cases/growth.js";
import { history, train } from "./cases/history.js";
import { mcp } from "./cases/mcp.js";
import { ownTables } from "./cases/own-tables.js";
import { report } from "./cases/report.js";
import { idle, query, race, season } from "./cases/sessions.js";
import { study, studyOnSpark } from "./cases/study.js";
import { telemetry } from "./cases/telemetry.js";
import { traces } from "./cases/traces.js";
import { collisions, pubg } from "./examples/cases.js";
import { Bench } from "./support/bench.js";
import { describeResults } from "./support/markdown.js";

const FORMULA_1 = {
  ...{ race, idle, season, query, history, train, report, telemetry, growth, seasons, releases, study, engines },
  diff,
  f1db,
  forecasts,
  traces,
  bucket,
  chart,
  mcp,
  "own-tables": ownTables,
  "study-spark": studyOnSpark,
};
const EXAMPLES = { pubg, collisions };
const CASES = { ...FORMULA_1, ...EXAMPLES };

const program = new Command("npm run bench --")
  .argument("[cases...]", `any of ${Object.keys(CASES).join(", ")} (default: all but the last two)`)
  .option("--repeats <n>", "runs of each program (default: 3, or 1 if it takes over 15 s)", (text) => {
    if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above zero.");
    return Number(text);
  })
  .option("--alone", "leave out the baselines in Python, and the targets that need them")
  .option("--quick", "one run on small inputs, to see that the cases work")
  .addHelpText(
    "after",
    "\nF1LAKE_RECORDINGS names the recorded inputs; without them, fictional ones are used." +
      "\nF1LAKE_BENCH_INPUTS names a folder that keeps the 6 GB that pubg and collisions generate.",
  )
  .parse();
const unknown = program.args.find((name) => !Object.hasOwn(CASES, name));
if (unknown) program.error(`There is no case ${unknown}. Choose from: ${Object.keys(CASES).join(", ")}.`);
if (!existsSync("/proc/self/stat"))
  program.error("The benchmarks read memory and CPU time from /proc, so they need Linux.");
// Exiting runs the hooks that stop the measured program and remove the folders.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

const [load] = loadavg();
const bench = new Bench(program.opts());
for (const name of program.args.length > 0 ? program.args : Object.keys(FORMULA_1)) {
  try {
    await CASES[name](bench);
  } catch (error) {
    process.stderr.write(`${name}: ${error.stack}\n`);
    bench.notes.push(`**The case ${name} failed:** ${error.message.split("\n")[0]}`);
    process.exitCode = 1;
  }
}
console.log(describeResults(bench, load));
await bench.close();
