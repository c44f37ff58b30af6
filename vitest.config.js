import { defineConfig } from "vitest/config";

const project = (name, include, exclude = []) => ({
  test: { name, include, exclude, testTimeout: 300_000, hookTimeout: 600_000 },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      project("core", ["tests/**/*.test.ts"], ["tests/real/**", "tests/interop/**", "tests/install/**"]),
      project("real", ["tests/real/**/*.test.ts"]),
      project("interop", ["tests/interop/**/*.test.ts"]),
      project("install", ["tests/install/**/*.test.ts"]),
    ],
  },
});
