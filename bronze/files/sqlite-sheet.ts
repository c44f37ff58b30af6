import { createWriteStream, statSync, symlinkSync } from "node:fs";
import { realpath, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Database as Sqlite } from "node-sqlite3-wasm";
import { LakeError } from "../../common/errors.js";
import { escapeGlob, literal, quoteName } from "../../common/sql-text.js";
import { cellName, type Reading, type Sheet, type StoredType, textColumns } from "./sheet.js";

const BATCH_CHARACTERS = 500_000;
/** SQLite's functions take at most 1,000 arguments. */
const COLUMNS_PER_CALL = 500;

const STORED_TYPES = new Map<string, StoredType>([
  ["text", "string"],
  ["integer", "integer"],
  ["real", "number"],
  ["integer,real", "decimal"],
  ["real,integer", "decimal"],
]);

/** A sheet for each table and view. The rows pass through a scratch file, so memory does not grow with them. */
export async function openSqlite(reading: Reading, original: string): Promise<Map<string, Sheet>> {
  const path = await linkTo(reading, original);
  const tables = await withSqlite(path, async (sqlite) =>
    sqlite.all("select name from sqlite_schema where type in ('table', 'view') and name not glob 'sqlite_*'"),
  );
  const sheets = new Map<string, Sheet>();
  for (const table of tables.map(({ name }) => String(name))) {
    // A view may need a function or module that this build lacks; that must not stop the other tables.
    const columns = await withSqlite(path, async (sqlite) =>
      sqlite.all("select name, type from pragma_table_xinfo(?) where hidden <> 1", [table]),
    ).catch(() => []);
    const values = columns.map(({ name, type }) =>
      /blob/i.test(String(type)) ? blobAsHex(quoteName(String(name))) : quoteName(String(name)),
    );
    sheets.set(table, {
      headers: columns.map(({ name }) => String(name)),
      storedTypes: () => withSqlite(path, async (sqlite) => storedTypesOf(sqlite, table, values)),
      async read(consume) {
        const dump = reading.scratchPath("csv");
        await withSqlite(path, (sqlite) =>
          pipeline(linesOf(sqlite, table, values), createWriteStream(dump), { signal: reading.signal }),
        );
        await consume(`select *, null::varchar as malformed_line from read_csv(${literal(escapeGlob(dump))},
          auto_detect = false, header = false, hive_partitioning = false, delim = ',', new_line = '\\n', quote = '''',
          escape = '''', nullstr = 'NULL', allow_quoted_nulls = false, ${textColumns(values.length)})`);
        await rm(dump);
      },
    });
  }
  return sheets;
}

/** By the values, since a column's declared type binds nothing in SQLite. */
function storedTypesOf(sqlite: Sqlite, table: string, values: readonly string[]): (StoredType | undefined)[] {
  const classes = values.map(
    (value, at) => `group_concat(distinct nullif(typeof(${value}), 'null')) as ${cellName(at)}`,
  );
  const found = sqlite.get(`select ${classes.join(", ")} from ${quoteName(table)}`);
  return values.map((_, at) => STORED_TYPES.get(String(found?.[cellName(at)])));
}

function blobAsHex(name: string): string {
  return `iif(typeof(${name}) = 'blob', hex(${name}), ${name})`;
}

/** SQLite formats each row itself, which is many times faster than fetching its cells one by one. */
function* linesOf(sqlite: Sqlite, table: string, values: readonly string[]): Generator<string> {
  const calls: string[] = [];
  for (let from = 0; from < values.length; from += COLUMNS_PER_CALL) {
    const some = values.slice(from, from + COLUMNS_PER_CALL);
    calls.push(`printf('${some.map(() => "%Q").join(",")}', ${some.join(", ")})`);
  }
  const statement = sqlite.prepare(`select ${calls.join(" || ',' || ")} as line from ${quoteName(table)}`);
  try {
    let batch = "";
    for (const { line } of statement.iterate()) {
      batch += `${line}\n`;
      if (batch.length < BATCH_CHARACTERS) continue;
      yield batch;
      batch = "";
    }
    yield batch;
  } finally {
    statement.finalize();
  }
}

async function withSqlite<T>(path: string, use: (sqlite: Sqlite) => Promise<T>): Promise<T> {
  const { default: library } = await import("node-sqlite3-wasm");
  const sqlite = new library.Database(path, { readOnly: true });
  try {
    // Without shared memory, a database in write-ahead mode opens only in this mode.
    sqlite.exec("pragma locking_mode = exclusive");
    return await use(sqlite);
  } finally {
    sqlite.close();
  }
}

/** The library makes a lock beside the file it opens. Through a link, the user's folder stays untouched. */
async function linkTo(reading: Reading, original: string): Promise<string> {
  const path = await realpath(original);
  if (["-wal", "-journal"].some((suffix) => statSync(path + suffix, { throwIfNoEntry: false })?.size)) {
    throw new LakeError(
      "the database has changes that are still in its journal. Close the program that uses it, " +
        "or import a copy made with SQLite's .backup command.",
    );
  }
  const link = reading.scratchPath("sqlite");
  try {
    symlinkSync(path, link);
    return link;
  } catch {
    return path;
  }
}
