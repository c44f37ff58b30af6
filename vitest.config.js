import { defineConfig } from "vitest/config";
import { NO_AWS } from "./tests/support/no-aws.js";

const project = (name, include, more = {}) => ({
  extends: true,
  test: { name, include, testTimeout: 300_000, hookTimeout: 600_000, ...more },
});

/** Spark and Wine take minutes on a busy machine. */
const PATIENT = { testTimeout: 900_000, hookTimeout: 1_200_000 };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    setupFiles: "tests/support/each-file.ts",
    env: { NO_PROXY: "127.0.0.1", no_proxy: "127.0.0.1", F1LAKE_F1DB_URL: "none", ...NO_AWS },
    projects: [
      project("core", ["tests/{unit,promises}/**/*.test.ts"], {
        globalSetup: "tests/support/say-skipped.ts",
        // Loading the product afresh for each file would take as long as the tests.
        isolate: false,
      }),
      project("integration", ["tests/integration/**/*.test.ts"]),
      project("real", ["tests/real/**/*.test.ts"]),
      ...["moto", "minio"].map((server) =>
        project(server, ["tests/bucket/**/*.test.ts"], { globalSetup: "tests/bucket/servers.js" }),
      ),
      project("interop", ["tests/interop/**/*.test.ts"], PATIENT),
      project("platforms", ["tests/platforms/**/*.test.ts"], PATIENT),
      project("install", ["tests/install/**/*.test.ts"]),
    ],
  },
});
