import { spawn } from "node:child_process";
import { join, resolve } from "node:path";
import { LakeReader } from "../../lake/read/reader.js";
import { NO_AWS } from "./no-aws.js";
import { scratchDir } from "./scratch.js";

export const CLI = resolve(import.meta.dirname, "../../dist/jobs/cli.js");

/** Starts the built program. `done` resolves with its exit code, signal and output. */
export function startCli(args, env, { input = "", cwd = undefined, nodeOptions = [] } = {}) {
  const child = spawn(process.execPath, [...nodeOptions, CLI, ...args.map(String)], { env, cwd });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise((settle) => child.on("close", (code, signal) => settle({ code, signal, ...output })));
  return { child, output, done };
}

/** Settings that reach nothing but `server`, with no real credentials, no rate limit and quick retries. F1DB is off. */
export function isolatedEnv(server, dir = join(scratchDir(), "lake")) {
  if (!server) server = { openf1Url: "http://127.0.0.1:0/v1", kaggleUrl: "http://127.0.0.1:0/api/v1" };
  return {
    PATH: process.env.PATH,
    HOME: scratchDir(),
    F1LAKE_DIR: dir,
    F1LAKE_OPENF1_URL: server.openf1Url,
    F1LAKE_KAGGLE_URL: server.kaggleUrl,
    F1LAKE_F1DB_URL: "none",
    F1LAKE_OPENF1_RATE: "10000/s",
    F1LAKE_RETRY_DELAY_S: "0.001",
    ...NO_AWS,
  };
}

export async function queryLake(dir, sql, asOf = undefined) {
  const reader = await LakeReader.open(dir, { asOf });
  try {
    return await reader.rows(sql);
  } finally {
    reader.close();
  }
}

/** A new lake, driven through the command line. `ok` throws unless the command exits 0. */
export function cliLake(server = undefined, extraEnv = {}) {
  const env = { ...isolatedEnv(server), ...extraEnv };
  const run = (...args) => startCli(args, env).done;
  return {
    env,
    dir: env.F1LAKE_DIR,
    run,
    async ok(...args) {
      const result = await run(...args);
      if (result.code !== 0) throw new Error(`f1lake ${args.join(" ")} exited ${result.code}: ${result.stderr}`);
      return result;
    },
    rows: (sql) => queryLake(env.F1LAKE_DIR, sql),
  };
}
