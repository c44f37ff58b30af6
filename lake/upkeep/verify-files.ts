import { stat } from "node:fs/promises";
import { messageOf } from "../../common/errors.js";
import { readParquet } from "../../common/sql-text.js";
import { type DataFile, pathOf, type TableState } from "../delta/table-state.js";
import type { Snapshot } from "../read/snapshot.js";
import { ifPresent } from "../store/durable-file.js";

export interface DamagedFile {
  readonly file: DataFile;
  readonly path: string;
  readonly problem: string;
}

/** Holds each file against what the log says of it. */
export async function findDamagedFiles(
  { db, layout }: Snapshot,
  table: string,
  state: TableState,
): Promise<DamagedFile[]> {
  const damaged: DamagedFile[] = [];
  for (const file of state.files) {
    const path = pathOf(layout.table(table), file);
    const problem =
      (await checkFooter(path, file)) ??
      (await db.run(`select max(hash(*columns(*))) from ${readParquet([path])}`).then(
        () => undefined,
        (error: unknown) => `has pages that cannot be read (${messageOf(error).split("\n")[0]})`,
      ));
    if (problem) damaged.push({ file, path, problem });
  }
  return damaged;
}

/** The footer is read by a library that shares no code with the writer. */
async function checkFooter(path: string, file: DataFile): Promise<string | undefined> {
  const size = (await ifPresent(stat(path)))?.size;
  if (size === undefined) return "is missing";
  if (size !== file.bytes) return `has ${size} bytes where the log says ${file.bytes}`;
  const { default: parquet } = await import("parquetjs-lite");
  try {
    const reader = await parquet.ParquetReader.openFile(path);
    const rows = Number(reader.metadata.num_rows);
    await reader.close();
    return rows === file.rows ? undefined : `has ${rows} rows where the log says ${file.rows}`;
  } catch (error) {
    return `has a footer that cannot be read (${messageOf(error)})`;
  }
}
