import { literal } from "../../common/sql-text.js";
import { Database, isLockConflict } from "../duckdb/database.js";
import { isSystemError } from "../store/damage.js";

/** What a catalog file that is not as f1lake left it has come to hold. */
export type Contents = "views only" | "saved objects" | "damage" | "open for writing";

const OBJECTS = [
  "select schema_name, table_name as name, database_name from duckdb_tables()",
  "select schema_name, view_name, database_name from duckdb_views() where not internal and not list_contains($1::json::varchar[], schema_name || '.' || view_name)",
  "select schema_name, function_name, database_name from duckdb_functions() where not internal",
  "select schema_name, sequence_name, database_name from duckdb_sequences()",
  "select schema_name, type_name, database_name from duckdb_types() where not internal",
].join(" union all ");

/** Looks in an instance of its own, which a damaged file may bring down. */
export async function examineCatalog(path: string, ownViews: readonly string[]): Promise<Contents> {
  const db = await Database.open();
  try {
    await db.run(`attach ${literal(path)} as examined (type duckdb, read_only)`);
    const saved = await db.rows(`from (${OBJECTS}) where database_name = 'examined' limit 1`, [
      JSON.stringify(ownViews),
    ]);
    return saved.length > 0 ? "saved objects" : "views only";
  } catch (error) {
    if (isLockConflict(error)) return "open for writing";
    if (isSystemError(error)) throw error;
    return "damage";
  } finally {
    await db.run("detach database if exists examined").catch(() => undefined);
    db.close();
  }
}

/** For a file that is known to be whole. */
export function isOpenForWriting(db: Database, path: string): Promise<boolean> {
  return db
    .run(`attach ${literal(path)} as probed (type duckdb, read_only); detach probed`)
    .then(() => false, isLockConflict);
}

/** Binding a view keeps one core busy. */
const CONNECTIONS = 2;

/** Runs `opening` and then the independent `edits` on the database at `path`, which nothing else may have open. */
export async function editCatalog(
  db: Database,
  path: string,
  opening: string,
  edits: readonly string[],
): Promise<void> {
  const longestFirst = edits.toSorted((a, b) => b.length - a.length);
  const share = async (lane: number): Promise<void> => {
    const own = await db.connect();
    const statements = longestFirst.filter((_, at) => at % CONNECTIONS === lane);
    // The optimizer has nothing to do for a definition.
    await own
      .run(["pragma disable_optimizer", "use f1", "begin", ...statements, "commit"].join(";\n"))
      .finally(() => own.close());
  };
  try {
    // The file is of no use until it is whole, so it needs no write-ahead log.
    await db.run(`attach ${literal(path)} as f1 (type duckdb, recovery_mode 'no_wal_writes'); ${opening}`);
    const results = await Promise.allSettled(Array.from({ length: CONNECTIONS }, (_, lane) => share(lane)));
    for (const result of results) if (result.status === "rejected") throw result.reason;
    await db.run("checkpoint f1");
  } finally {
    await db.run("detach database if exists f1");
  }
}
