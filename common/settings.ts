import { homedir } from "node:os";
import { resolve } from "node:path";
import { z } from "zod";
import { UsageError } from "./errors.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface RateLimit {
  readonly requests: number;
  readonly windowMs: number;
}

const WINDOWS_MS: Readonly<Record<string, number>> = { s: 1000, min: 60_000, h: 3_600_000 };
const ONE_LIMIT = "\\s*[1-9]\\d*\\s*/\\s*(s|min|h)\\s*";
const SPARK_MASTER = /^(local(\[(\*|[1-9]\d*)\])?|spark:\/\/[\w.-]+:\d+(,[\w.-]+:\d+)*|yarn|k8s:\/\/[^\s@]+)$/;

const address = z
  .url({ protocol: /^https?$/, error: "an http or https address" })
  .transform((url) => url.replace(/\/+$/, ""));
const serviceAddress = address.refine((url) => !/[@?#]/.test(url), "an address without a login or a query");
const seconds = z.coerce.number({ error: "a number of seconds" }).positive("a number of seconds above zero");
const rate = z
  .string()
  .regex(new RegExp(`^${ONE_LIMIT}(,${ONE_LIMIT})*$`), "limits such as 3/s,30/min")
  .transform((text): RateLimit[] =>
    text.split(",").map((limit) => {
      const [requests = "", unit = ""] = limit.split("/");
      return { requests: Number(requests), windowMs: WINDOWS_MS[unit.trim()] ?? 0 };
    }),
  );

const VARIABLES = z.object({
  F1LAKE_DIR: z.string().default("data"),
  F1LAKE_PIPELINE: z.string().optional(),
  F1LAKE_OPENF1_URL: serviceAddress.prefault("https://api.openf1.org/v1"),
  F1LAKE_OPENF1_RATE: rate.prefault("3/s,30/min"),
  F1LAKE_KAGGLE_URL: serviceAddress.prefault("https://www.kaggle.com/api/v1"),
  F1LAKE_TIMEOUT_S: seconds.max(3600, "at most 3600 seconds").default(30),
  F1LAKE_RETRY_DELAY_S: seconds.max(600, "at most 600 seconds").default(1),
  F1LAKE_MIN_LAP_S: seconds.default(60),
  F1LAKE_MEMORY: z
    .string()
    .regex(/^[1-9]\d*(\.\d+)?\s*[MGT]i?B$/i, "a size such as 500MB or 4GB")
    .optional(),
  F1LAKE_ENGINE: z.enum(["duckdb", "spark"], "duckdb or spark (the flag is --engine)").default("duckdb"),
  F1LAKE_SPARK_MASTER: z
    .string()
    .regex(SPARK_MASTER, "a master such as spark://host:7077 or local[4] (the flag is --spark-master)")
    .default("local[*]"),
  F1LAKE_SPARK_PYTHON: z.string().default("python3"),
  F1LAKE_SPARK_WAIT_S: seconds.default(120),
  F1LAKE_WEBHOOK_URL: address.optional(),
  F1LAKE_LOG_LEVEL: z.enum(["debug", "info", "warn", "error"], "debug, info, warn or error").default("info"),
  OPENF1_USERNAME: z.string().optional(),
  OPENF1_PASSWORD: z.string().optional(),
});

export interface SparkSettings {
  readonly master: string;
  readonly python: string;
  /** How long a job may go without an executor. */
  readonly waitS: number;
  readonly env: Environment;
}

export interface Settings {
  readonly dir: string;
  readonly pipeline?: string;
  readonly openf1Url: string;
  readonly openf1Rate: readonly RateLimit[];
  readonly openf1Login?: { readonly username: string; readonly password: string };
  readonly kaggleUrl: string;
  /** How long a server may stay silent. */
  readonly timeoutMs: number;
  /** The wait before the first retry; each later one doubles. */
  readonly retryDelayMs: number;
  readonly minLapS: number;
  readonly memory?: string;
  /** Present when distributed tables are built on Spark. */
  readonly spark?: SparkSettings;
  readonly webhookUrl?: string;
  readonly logLevel: string;
  /** For a source's own variables, such as Kaggle's credentials. */
  readonly env: Environment;
}

/** Validates the settings. An error never repeats the value, which may be a secret. */
export function readSettings(env: Environment): Settings {
  const parsed = VARIABLES.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value !== "")));
  if (!parsed.success) {
    throw new UsageError(parsed.error.issues.map(({ path, message }) => `Set ${path.join()} to ${message}.`).join(" "));
  }
  const { OPENF1_USERNAME: username, OPENF1_PASSWORD: password, ...given } = parsed.data;
  if (!username !== !password) throw new UsageError("Set both OPENF1_USERNAME and OPENF1_PASSWORD, or neither.");
  return {
    // Neither cron nor systemd expands a tilde.
    dir: resolve(given.F1LAKE_DIR.replace(/^~(?=\/|$)/, () => env.HOME ?? homedir())),
    pipeline: given.F1LAKE_PIPELINE,
    openf1Url: given.F1LAKE_OPENF1_URL,
    openf1Rate: given.F1LAKE_OPENF1_RATE,
    openf1Login: username && password ? { username, password } : undefined,
    kaggleUrl: given.F1LAKE_KAGGLE_URL,
    timeoutMs: given.F1LAKE_TIMEOUT_S * 1000,
    retryDelayMs: given.F1LAKE_RETRY_DELAY_S * 1000,
    minLapS: given.F1LAKE_MIN_LAP_S,
    memory: given.F1LAKE_MEMORY,
    spark:
      given.F1LAKE_ENGINE === "spark"
        ? {
            master: given.F1LAKE_SPARK_MASTER,
            python: given.F1LAKE_SPARK_PYTHON,
            waitS: given.F1LAKE_SPARK_WAIT_S,
            env,
          }
        : undefined,
    webhookUrl: given.F1LAKE_WEBHOOK_URL,
    logLevel: given.F1LAKE_LOG_LEVEL,
    env,
  };
}
