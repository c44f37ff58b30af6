export * as duckdb from "@duckdb/node-api";
