import { isUtf8 } from "node:buffer";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { decodeFile } from "../../bronze/files/decode.js";
import { plainName } from "../../bronze/files/names.js";
import { messageOf } from "../../common/errors.js";
import type { Table, TableName } from "../../schemas/declare/table.js";
import { guideWith } from "./define-pipeline.js";
import { givingWay } from "./give-way.js";
import { type BrokenTable, type Pipeline, tablesByName } from "./pipeline.js";
import { describeSqlError, SqlError } from "./sql-error.js";
import { defineSqlFile } from "./sql-file.js";

export const SQL_FILE = /\.sql$/i;
/** Hidden files, drafts, and what editors and packages leave. */
const PASSED_OVER = /^[._#~]|^node_modules$/;
const MAX_FOLDER_DEPTH = 3;

/** The SQL files in a folder and those below it. A lake among them is not looked into. */
export function sqlFilesIn(folder: string, depth = 0): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !PASSED_OVER.test(name));
  return entries
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return SQL_FILE.test(entry.name) ? path : [];
      return depth < MAX_FOLDER_DEPTH && !existsSync(join(path, "lake.json")) ? sqlFilesIn(path, depth + 1) : [];
    })
    .sort();
}

/** `builtIn` with a Gold table for each SQL file. */
export async function readSqlFolder(folder: string, builtIn: Pipeline): Promise<Pipeline> {
  const files = sqlFilesIn(folder).map((path) => {
    const fromHere = relative(".", path);
    const name: TableName = `gold.${plainName(basename(path).replace(SQL_FILE, ""))}`;
    return { path: fromHere.startsWith("..") ? path : fromHere, name };
  });
  const base = givingWay(
    builtIn,
    files.map(({ name }) => name),
  );
  const taken = tablesByName(base);
  const tables: Table[] = [];
  const broken: BrokenTable[] = [];
  for (const { path, name } of files) {
    try {
      const twin = files.find((other) => other.name === name && other.path !== path);
      if (!/^gold\.[a-z]/.test(name))
        throw new SqlError("a table's name must start with a Latin letter. Rename the file.");
      if (taken.has(name)) throw new SqlError(`${name} is a built-in table. Rename the file.`);
      if (twin) throw new SqlError(`${twin.path} would be ${name} too. Rename one.`);
      tables.push(defineSqlFile(name, path, await readText(path)));
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      broken.push({ table: taken.has(name) ? undefined : name, reason: describeSqlError(path, error) });
    }
  }
  const guide = guideWith(base.guide, tables);
  return { ...base, isBuiltIn: false, guide, tables: [...base.tables, ...tables], broken };
}

async function readText(path: string): Promise<string> {
  try {
    const bytes = readFileSync(path);
    if (isUtf8(bytes) && !bytes.includes(0)) return new TextDecoder().decode(bytes);
    let text = "";
    for await (const piece of decodeFile(path)) text += piece;
    return text;
  } catch (error) {
    throw new SqlError(
      `it cannot be read (${messageOf(error).split(". ")[0]}). Save it as UTF-8, where you may read it.`,
    );
  }
}
