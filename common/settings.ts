import { homedir } from "node:os";
import { join, resolve } from "node:path";
import * as z from "zod";
import { UsageError } from "./errors.js";
import { toLocation } from "./location.js";

export type Environment = Readonly<Record<string, string | undefined>>;

const SPARK_MASTER = /^(local(\[(\*|[1-9]\d*)\])?|spark:\/\/[\w.-]+:\d+(,[\w.-]+:\d+)*|yarn|k8s:\/\/[^\s@]+)$/;

const address = z
  .url({ protocol: /^https?$/, error: "an http or https address" })
  .transform((url) => url.replace(/\/+$/, ""));
export const serviceAddress = address.refine((url) => !/[@?#]/.test(url), "an address without a login or a query");
export const seconds = z.coerce.number({ error: "a number of seconds" }).positive("a number of seconds above zero");

const BYTES_IN = { K: 1e3, M: 1e6, G: 1e9, T: 1e12 };

const VARIABLES = {
  F1LAKE_DIR: z.string().default("data"),
  F1LAKE_CACHE_DIR: z.string().optional(),
  F1LAKE_CACHE_SIZE: z
    .string()
    .regex(/^\d+(\.\d+)?\s*[KMGT]B$/i, "a size such as 500MB or 4GB")
    .default("2GB"),
  F1LAKE_PIPELINE: z.string().optional(),
  F1LAKE_KAGGLE_URL: serviceAddress.prefault("https://www.kaggle.com/api/v1"),
  F1LAKE_TIMEOUT_S: seconds.max(3600, "at most 3600 seconds").default(30),
  F1LAKE_RETRY_DELAY_S: seconds.max(600, "at most 600 seconds").default(1),
  F1LAKE_MEMORY: z
    .string()
    .regex(/^[1-9]\d*(\.\d+)?\s*[MGT]i?B$/i, "a size such as 500MB or 4GB")
    .optional(),
  F1LAKE_TABLE_TIMEOUT_S: seconds.max(86_400, "at most 86400 seconds").default(600),
  F1LAKE_ENGINE: z.enum(["duckdb", "spark"], "duckdb or spark (the flag is --engine)").default("duckdb"),
  F1LAKE_SPARK_MASTER: z
    .string()
    .regex(SPARK_MASTER, "a master such as spark://host:7077 or local[4] (the flag is --spark-master)")
    .default("local[*]"),
  F1LAKE_SPARK_PYTHON: z.string().default("python3"),
  F1LAKE_SPARK_WAIT_S: seconds.default(120),
  F1LAKE_WEBHOOK_URL: address.optional(),
  F1LAKE_WEBHOOK_ON: z
    .string()
    .regex(/^\s*(failure|data)\s*(,\s*(failure|data)\s*)?$/, "failure, data, or both with a comma")
    .default("failure"),
  F1LAKE_LOG_LEVEL: z.enum(["debug", "info", "warn", "error"], "debug, info, warn or error").default("info"),
};

export interface SparkSettings {
  readonly master: string;
  readonly python: string;
  /** How long a job may go without an executor. */
  readonly waitS: number;
  readonly env: Environment;
}

export interface BucketSettings extends Pick<Settings, "timeoutMs" | "retryDelayMs" | "env"> {
  readonly cacheDir: string;
  readonly cacheBytes: number;
}

export interface Settings {
  /** An absolute folder, or `s3://bucket/prefix`. */
  readonly dir: string;
  readonly pipeline?: string;
  readonly kaggleUrl: string;
  /** How long a server may stay silent. */
  readonly timeoutMs: number;
  /** The wait before the first retry; each later one doubles. */
  readonly retryDelayMs: number;
  readonly memory?: string;
  /** How long a user's table may take to build. */
  readonly tableTimeoutMs: number;
  /** Present when distributed tables are built on Spark. */
  readonly spark?: SparkSettings;
  readonly webhookUrl?: string;
  /** What the webhook is told of: `failure`, `data` or both. */
  readonly webhookOn: readonly string[];
  readonly logLevel: string;
  /** For the variables of a pipeline or a source. */
  readonly env: Environment;
}

/** Some variables of the environment, and what they mean. */
export interface SettingsGroup<T = unknown> {
  readonly names: readonly string[];
  /** An error never repeats the value, which may be a secret. */
  read(env: Environment): T;
}

export function defineSettings<Shape extends z.ZodRawShape, T>(
  variables: Shape,
  interpret: (given: z.output<z.ZodObject<Shape>>, env: Environment) => T,
): SettingsGroup<T> {
  const schema = z.object(variables);
  return {
    names: Object.keys(variables),
    read(env) {
      const parsed = schema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value !== "")));
      if (parsed.success) return interpret(parsed.data, env);
      throw new UsageError(
        parsed.error.issues.map(({ path, message }) => `Set ${path.join()} to ${message}.`).join(" "),
      );
    },
  };
}

/** What every pipeline has. One adds its own under `settings`. */
export const ENGINE_SETTINGS = defineSettings(VARIABLES, (given, env): Settings => {
  return {
    dir: toLocation(withHome(given.F1LAKE_DIR, env)),
    pipeline: given.F1LAKE_PIPELINE,
    kaggleUrl: given.F1LAKE_KAGGLE_URL,
    timeoutMs: given.F1LAKE_TIMEOUT_S * 1000,
    retryDelayMs: given.F1LAKE_RETRY_DELAY_S * 1000,
    memory: given.F1LAKE_MEMORY,
    tableTimeoutMs: given.F1LAKE_TABLE_TIMEOUT_S * 1000,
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
    webhookOn: given.F1LAKE_WEBHOOK_ON.split(",").map((each) => each.trim()),
    logLevel: given.F1LAKE_LOG_LEVEL,
    env,
  };
});

export const readSettings = ENGINE_SETTINGS.read;

const { F1LAKE_CACHE_DIR, F1LAKE_CACHE_SIZE, F1LAKE_TIMEOUT_S, F1LAKE_RETRY_DELAY_S } = VARIABLES;

export function readBucketSettings(env: Environment): BucketSettings {
  const endpoints = { AWS_ENDPOINT_URL: serviceAddress.optional(), AWS_ENDPOINT_URL_S3: serviceAddress.optional() };
  const variables = { F1LAKE_CACHE_DIR, F1LAKE_CACHE_SIZE, F1LAKE_TIMEOUT_S, F1LAKE_RETRY_DELAY_S, ...endpoints };
  return defineSettings(variables, (given) => {
    const caches = env.XDG_CACHE_HOME || env.LOCALAPPDATA || "~/.cache";
    const unit = given.F1LAKE_CACHE_SIZE.toUpperCase().at(-2) as keyof typeof BYTES_IN;
    return {
      cacheDir: resolve(withHome(given.F1LAKE_CACHE_DIR ?? join(withHome(caches, env), "f1lake", "buckets"), env)),
      cacheBytes: Number.parseFloat(given.F1LAKE_CACHE_SIZE) * BYTES_IN[unit],
      timeoutMs: given.F1LAKE_TIMEOUT_S * 1000,
      retryDelayMs: given.F1LAKE_RETRY_DELAY_S * 1000,
      env,
    };
  }).read(env);
}

/** Neither cron nor systemd expands a tilde. */
function withHome(path: string, env: Environment): string {
  return path.replace(/^~(?=\/|$)/, () => env.HOME ?? homedir());
}
