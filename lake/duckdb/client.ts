import { createRequire } from "node:module";

/** `import` would first scan the package's two hundred CommonJS files for names, which is a third of a query's time. */
export const duckdb: typeof import("@duckdb/node-api") = createRequire(import.meta.url)("@duckdb/node-api");
