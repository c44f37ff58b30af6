// The process in which an assistant's SQL is parsed and run. `workers.ts` starts it, with the memory limit as arguments.
import { messageOf } from "../../common/errors.js";
import { type Caps, confine, selectCapped } from "../../lake/duckdb/confined.js";
import { Database } from "../../lake/duckdb/database.js";
import { parseQuery } from "../../lake/duckdb/parse-query.js";

export type Request =
  | { readonly kind: "parse"; readonly sql: string }
  | {
      readonly kind: "select";
      readonly sql: string;
      readonly caps: Caps;
      /** Our own SQL, which makes the tables before the database is confined to `files`. */
      readonly setUp: string;
      readonly files: readonly string[];
    };

export interface Reply {
  readonly value?: unknown;
  readonly error?: string;
  readonly residentBytes: number;
}

const WATCH_EVERY_MS = 20;

const [memory, mostResidentBytes] = process.argv.slice(2);
let database = Database.open({ memory });

async function answer(request: Request): Promise<unknown> {
  const db = await database;
  if (request.kind === "parse") return parseQuery(db, request.sql);
  await db.run(request.setUp);
  await confine(db, request.files);
  return selectCapped(db, request.sql, request.caps);
}

function reply(outcome: Omit<Reply, "residentBytes">): void {
  process.send?.({ ...outcome, residentBytes: process.memoryUsage.rss() });
}

process.on("message", async (request: Request) => {
  // DuckDB's own limit does not count the values that a function makes, such as one very long list.
  const watch = setInterval(() => {
    if (process.memoryUsage.rss() > Number(mostResidentBytes)) reply({ error: "Out of Memory Error" });
  }, WATCH_EVERY_MS);
  const outcome = await answer(request).then(
    (value) => ({ value }),
    (error: unknown) => ({ error: messageOf(error) }),
  );
  clearInterval(watch);
  reply(outcome);
  // A database serves one query, so nothing outlives a call.
  if (request.kind === "select") {
    (await database).close();
    database = Database.open({ memory });
  }
});

// An ordinary exit would wait for a running query.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
await database;
reply({});
