import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { codeOf, EXIT, LakeError } from "../../common/errors.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";

interface Job {
  register(program: Command): void;
}

const COMMANDS: Readonly<Record<string, () => Promise<Job>>> = {
  backfill: () => import("../backfill.js"),
  chart: () => import("../chart.js"),
  compare: () => import("../compare.js"),
  copy: () => import("../copy.js"),
  diff: () => import("../diff.js"),
  import: () => import("../import.js"),
  init: () => import("../init.js"),
  mcp: () => import("../mcp.js"),
  predict: () => import("../predict.js"),
  profile: () => import("../profile.js"),
  rebuild: () => import("../rebuild.js"),
  releases: () => import("../releases.js"),
  report: () => import("../report.js"),
  rollback: () => import("../rollback.js"),
  run: () => import("../run.js"),
  sample: () => import("../sample.js"),
  schedule: () => import("../schedule.js"),
  sql: () => import("../sql.js"),
  status: () => import("../status.js"),
  tables: () => import("../tables.js"),
  train: () => import("../train.js"),
  vacuum: () => import("../vacuum.js"),
  verify: () => import("../verify.js"),
};
const GLOBAL_OPTIONS = ["--dir", "--pipeline", "--engine", "--spark-master"];

async function dispatch(args: readonly string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
  const program = new Command("f1lake")
    .description("A Formula 1 lakehouse: OpenF1 and Kaggle to Bronze, Silver and Gold, queried with SQL.")
    .version(version)
    .option("--dir <folder>", "the lake: a folder or s3://bucket/prefix (default: F1LAKE_DIR, or ./data)")
    .option("--pipeline <path>", "your own folder of .sql files, or module; the lake remembers it")
    .option("--engine <name>", "what builds the telemetry tables: duckdb (default) or spark")
    .option("--spark-master <url>", "with --engine spark: spark://host:7077 (default: local[*])")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for usage and examples.")
    .addHelpText(
      "after",
      "\nStart with `f1lake sample` (fictional, offline) or `f1lake run` (real data).\nExit codes: 0 done, 1 failed, 2 wrong usage, 75 try later.",
    )
    .exitOverride();

  // Loading only the command that is asked for keeps a query quick to start.
  const asked = args.find((arg, at) => !arg.startsWith("-") && !GLOBAL_OPTIONS.includes(args[at - 1] ?? ""));
  for (const [name, load] of Object.entries(COMMANDS)) {
    if (name === asked || !Object.hasOwn(COMMANDS, asked ?? "")) (await load()).register(program);
  }
  await program.parseAsync(args, { from: "user" });
}

/** Runs one command, and sets the process's exit code. */
export async function main(args: readonly string[]): Promise<void> {
  // A reader such as `head` may stop listening, which is no failure.
  process.stdout.on("error", (error) => {
    if (codeOf(error) === "EPIPE") process.exit(EXIT.done);
    process.stderr.write(`Cannot write the output: ${error.message}\n`);
    process.exit(EXIT.failed);
  });
  await dispatch(args).catch(reportFailure);
}

function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    return;
  }
  const explained = explainFault(error);
  const isKnown = explained instanceof LakeError;
  const trace =
    process.env.F1LAKE_LOG_LEVEL === "debug" ? `\n${explained.stack}` : " (F1LAKE_LOG_LEVEL=debug shows where.)";
  process.stderr.write(`error: ${explained.message}${isKnown ? "" : trace}\n`);
  process.exitCode = isKnown ? explained.exitCode : EXIT.failed;
}
