import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { literal } from "../../common/sql-text.js";
import type { DataFile } from "../delta/table-state.js";
import type { Database } from "../duckdb/database.js";
import { missingFile } from "./damage.js";
import { makeFolder, removeFolder, statIfPresent, writeUnsynced } from "./durable-file.js";

/** A folder of files that are not published. It is on the lake's disk, so publishing one is a link, not a copy. */
export class Staging {
  private constructor(readonly folder: string) {}

  static async create(parent: string): Promise<Staging> {
    const folder = join(parent, randomUUID());
    await makeFolder(folder);
    return new Staging(folder);
  }

  path(extension: string): string {
    return join(this.folder, `${randomUUID()}.${extension.replace(/^\./, "")}`);
  }

  /** Returns the new file's path. */
  async write(content: string | Buffer, extension = "staged"): Promise<string> {
    const path = this.path(extension);
    await writeUnsynced(path, content);
    return path;
  }

  async discard(): Promise<void> {
    await removeFolder(this.folder);
  }
}

/** Writes a query's rows as Parquet and returns how many there were. */
export async function writeParquet(db: Database, sql: string, path: string): Promise<number> {
  const copy = `copy (\n${sql}\n) to ${literal(path)} (format parquet, compression zstd)`;
  return (await db.row<{ Count: number }>(copy)).Count;
}

export async function describeStagedFile(
  path: string,
  known: Pick<DataFile, "partition" | "rows" | "width">,
): Promise<DataFile> {
  const label = known.partition === "null" ? "part" : known.partition.replace(/[^A-Za-z0-9]/g, "").slice(0, 32);
  const size = (await statIfPresent(path))?.size;
  if (size === undefined) throw missingFile(path);
  return {
    ...known,
    name: `${label || "part"}-${randomUUID()}.parquet`,
    bytes: size,
    modifiedAt: Date.now(),
    stagedAt: path,
  };
}
