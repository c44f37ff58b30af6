// Usage: bare-copy.js REPLIES OUTPUT. One COPY for each endpoint's folder of JSON replies.
import { readdirSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";

const [replies, output] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
for (const name of readdirSync(replies)) {
  await connection.run(`copy (from '${replies}/${name}/*.json') to '${output}/${name}.parquet' (compression zstd)`);
}
