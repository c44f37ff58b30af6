// The process in which an assistant's SQL is parsed and run. `workers.ts` starts it, with its memory limits as arguments.
import { messageOf } from "../../common/errors.js";
import { literal } from "../../common/sql-text.js";
import { type CappedResult, type Caps, confine, selectCapped } from "../../lake/duckdb/confined.js";
import { Database } from "../../lake/duckdb/database.js";
import { parseQuery } from "../../lake/duckdb/parse-query.js";

/** A query, and our own SQL for the tables that it names. */
interface Select {
  readonly kind: "select";
  readonly sql: string;
  readonly caps: Caps;
  readonly releaseId: string;
  /** In the order in which a bare name is looked for. */
  readonly schemas: readonly string[];
  /** Statements that copy rows from files that the query may not open. */
  readonly copies: readonly string[];
  /** Statements that make views of `files`. */
  readonly views: readonly string[];
  readonly files: readonly string[];
}

export type Request = Select | { readonly kind: "parse"; readonly sql: string };

export interface Reply {
  readonly value?: unknown;
  readonly error?: string;
  readonly residentBytes: number;
}

interface Confined {
  readonly db: Database;
  readonly releaseId: string;
  readonly files: ReadonlySet<string>;
  readonly views: Set<string>;
}

const WATCH_EVERY_MS = 20;
/** An error can quote a value of any size. */
const MOST_ERROR_CHARACTERS = 10_000;

const [memory, mostResidentBytes] = process.argv.slice(2);
let spare = Database.open({ memory });
let confined: Confined | undefined;

/**
 * A confined database cannot be allowed more files, so a table that is new to it takes another. Otherwise it is used
 * again, since opening one and reading its files' footers takes several times as long as most queries.
 */
async function confinedFor({ releaseId, schemas, copies, files }: Select): Promise<Confined> {
  const last = confined?.releaseId === releaseId ? confined : undefined;
  if (last && copies.length === 0 && files.every((file) => last.files.has(file))) return last;
  discard();
  const db = await spare;
  spare = Database.open({ memory });
  confined = { db, releaseId, files: new Set([...(last?.files ?? []), ...files]), views: new Set() };
  await db.run([...schemas.map((schema) => `create schema ${schema}`), ...copies].join(";"));
  await confine(db, [...confined.files]);
  return confined;
}

function discard(): void {
  confined?.db.close();
  confined = undefined;
}

async function select(request: Select): Promise<CappedResult> {
  const { db, views } = await confinedFor(request);
  for (const view of request.views.filter((each) => !views.has(each))) {
    await db.run(view);
    views.add(view);
  }
  // What a SELECT can change, such as the random seed, goes with its connection.
  const own = await db.connect();
  try {
    await own.run(`set search_path = ${literal(request.schemas.join())}`);
    return await selectCapped(own, request.sql, request.caps);
  } finally {
    own.close();
  }
}

function reply(outcome: Omit<Reply, "residentBytes">): void {
  process.send?.({ ...outcome, residentBytes: process.memoryUsage.rss() });
}

process.on("message", async (request: Request) => {
  // DuckDB's own limit does not count the values that a function makes, such as one very long list.
  const watch = setInterval(() => {
    if (process.memoryUsage.rss() > Number(mostResidentBytes)) reply({ error: "Out of Memory Error" });
  }, WATCH_EVERY_MS);
  try {
    reply({ value: await (request.kind === "parse" ? parseQuery(await spare, request.sql) : select(request)) });
  } catch (error) {
    reply({ error: messageOf(error).slice(0, MOST_ERROR_CHARACTERS) });
    // It may be only half set up, and some errors leave a database unusable.
    discard();
  } finally {
    clearInterval(watch);
  }
});

// An ordinary exit would wait for a running query.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
await spare;
reply({});
