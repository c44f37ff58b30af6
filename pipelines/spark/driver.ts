import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Logger } from "pino";
import * as z from "zod";
import { LakeError, TryLaterError, UsageError } from "../../common/errors.js";
import type { SparkSettings } from "../../common/settings.js";
import type { Scalar } from "../../common/sql-text.js";
import { parseJson } from "../../lake/store/durable-file.js";
import type { Columns } from "../../schemas/declare/column.js";
import { BadSqlError } from "../build/build-errors.js";

/** What spark_driver.py is asked to do. All SQL is in DuckDB's dialect. */
export interface SparkJob {
  readonly table: string;
  /** Parquet files, each list to be registered under its name. */
  readonly sources: readonly { name: string; paths: readonly string[]; columns: Columns }[];
  /** In order: each may read the sources and the views before it. */
  readonly views: readonly { name: string; sql: string }[];
  readonly variables: Readonly<Record<string, Scalar>>;
  readonly sql: string;
  readonly output: string;
  /** For a lake in a bucket, Hadoop's settings. The paths are then s3a addresses. */
  readonly s3a: Readonly<Record<string, string>> | null;
}

const SCRIPT = fileURLToPath(new URL("spark_driver.py", import.meta.url));
/** Spark hands these to its executors, and a store's refusal may quote them. */
const SECRETS = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"];
const ERRORS = { setup: UsageError, unavailable: TryLaterError, failed: BadSqlError };
const replySchema = z.object({
  fault: z.object({ kind: z.enum(["setup", "unavailable", "failed"]), message: z.string() }).nullable(),
});

/** The Python process that holds the Spark session. It answers each line of JSON with one, and ends with its input. */
export class Driver {
  private readonly replies: AsyncIterator<string>;
  private readonly ended: Promise<void>;
  private failure: Error | undefined;
  private lastWords = "";

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    python: string,
    log: Logger,
    private readonly signal: AbortSignal,
    private readonly secrets: readonly string[],
  ) {
    const stop = (): void => void child.stdin.end();
    signal.addEventListener("abort", stop);
    child.stdin.on("error", () => {});
    this.replies = createInterface(child.stdout)[Symbol.asyncIterator]();
    createInterface(child.stderr).on("line", (said) => {
      const line = this.withoutSecrets(said);
      if (/^\S/.test(line)) this.lastWords = line.slice(0, 300);
      log.debug({ engine: "spark" }, line);
    });
    child.on("error", ({ message }) => {
      this.failure = new UsageError(
        `--engine spark needs Python, and ${python} could not be started (${message}). ` +
          "Set F1LAKE_SPARK_PYTHON to a Python that has pyspark and sqlglot, or use --engine duckdb.",
      );
    });
    this.ended = new Promise<void>((done) => child.on("close", done)).then(() =>
      signal.removeEventListener("abort", stop),
    );
  }

  static async start({ python, master, waitS, env }: SparkSettings, log: Logger, signal: AbortSignal): Promise<Driver> {
    signal.throwIfAborted();
    const started = Date.now();
    // A cluster may show its applications' environment, so the sources' credentials stay here.
    const shared = Object.entries(env).filter(([name]) => !/^(OPENF1|KAGGLE|F1LAKE)_/.test(name));
    const child = spawn(python, ["-B", SCRIPT, master, String(waitS)], { env: Object.fromEntries(shared) });
    const driver = new Driver(
      child,
      python,
      log,
      signal,
      SECRETS.flatMap((name) => env[name] || []),
    );
    try {
      await driver.answer();
      log.info({ engine: "spark", duration_ms: Date.now() - started }, `Started Spark on ${master}`);
      return driver;
    } catch (error) {
      await driver.close();
      throw error;
    }
  }

  async run(job: SparkJob): Promise<void> {
    this.child.stdin.write(`${JSON.stringify(job)}\n`);
    await this.answer();
  }

  async close(): Promise<void> {
    this.child.stdin.end();
    await this.ended;
  }

  private withoutSecrets(text: string): string {
    return this.secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
  }

  private async answer(): Promise<void> {
    const line = await this.replies.next();
    const reply = line.done ? undefined : parseJson(line.value, replySchema);
    this.signal.throwIfAborted();
    if (reply?.fault) throw new ERRORS[reply.fault.kind](this.withoutSecrets(reply.fault.message));
    if (reply) return;
    await this.close();
    throw (
      this.failure ??
      new LakeError(
        `Spark's driver stopped (${this.lastWords || "it gave no reason"}). Nothing of this build was published. ` +
          "F1LAKE_LOG_LEVEL=debug shows its log.",
      )
    );
  }
}
