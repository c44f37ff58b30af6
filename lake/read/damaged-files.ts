import { readParquet } from "../../common/sql-text.js";
import type { DataFile } from "../delta/table-state.js";
import { DamageError, orDamage, rethrowAsDamage } from "../store/damage.js";
import { fetchFiles, verifyFile } from "./file-checks.js";
import type { Snapshot } from "./snapshot.js";

/** Reads each file in full, whatever is remembered of it. Trouble with the machine is thrown, never returned. */
export async function findDamagedFiles(
  { db, layout }: Pick<Snapshot, "db" | "layout">,
  table: string,
  files: readonly DataFile[],
): Promise<Map<DataFile, DamageError>> {
  const examine = async (file: DataFile): Promise<void> => {
    const path = layout.dataFile(table, file.name);
    await verifyFile(path, file);
    if (file.sha256) return;
    await checkFooter(path, file);
    await db
      .run(`select max(hash(*columns(*))) from ${readParquet([path])}`)
      .catch(rethrowAsDamage(path, "has pages that cannot be read"));
  };
  await fetchFiles(layout, table, files);
  const damaged = new Map<DataFile, DamageError>();
  for (const file of files) {
    const damage = await orDamage(examine(file));
    if (damage) damaged.set(file, damage);
  }
  return damaged;
}

/** The footer is read by a library that shares no code with the writer. */
export async function checkFooter(path: string, file: DataFile): Promise<void> {
  const { default: parquet } = await import("parquetjs-lite");
  // Its whole reader keeps the columns in a plain object, and fails on one named __proto__.
  const readRows = async (): Promise<number> => {
    const envelope = await parquet.ParquetEnvelopeReader.openFile(path);
    try {
      await envelope.readHeader();
      return Number((await envelope.readFooter()).num_rows);
    } finally {
      await envelope.close();
    }
  };
  const rows = await readRows().catch(rethrowAsDamage(path, "has a footer that cannot be read"));
  if (rows !== file.rows) throw new DamageError(path, `has ${rows} rows where the log says ${file.rows}`);
}
