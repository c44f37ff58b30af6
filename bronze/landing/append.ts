import { isOneOf, readParquet } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { type DataFile, partitionTag } from "../../lake/delta/table-state.js";
import { describeStagedFile, writeParquet } from "../../lake/store/staging.js";
import type { Load, Parcel } from "./parcel.js";

/** A season in cron adds a file a session. Past this many, a partition's small files become one. */
const MOST_SMALL_FILES = 16;
const SMALL_BYTES = 8 * 2 ** 20;

/** What a parcel's file holds. */
export interface Contents {
  readonly rows: number;
  readonly width: number;
}

/** Adds the rows of `loads` to the parcel's table. */
export async function appendLoads(
  draft: Draft,
  parcel: Parcel,
  contents: Contents,
  loads: readonly Load[],
): Promise<void> {
  const state = await draft.state(parcel.table);
  const filled = loads.filter((load) => load.rowCount > 0);
  if (!state || !parcel.file) return;
  let { files } = state;
  for (const partition of new Set(filled.map((load) => partitionTag(load.partition)))) {
    const own = filled.filter((load) => partitionTag(load.partition) === partition);
    const expected = own.reduce((sum, load) => sum + load.rowCount, 0);
    const path: string = expected === contents.rows ? parcel.file : draft.staging.path("parquet");
    if (path !== parcel.file) {
      const select = `from ${readParquet([parcel.file])} where ${isOneOf(
        "load_id",
        own.map((load) => load.loadId),
      )}`;
      const rows = await writeParquet(draft.db, select, path);
      if (rows !== expected)
        throw new Error(`${parcel.table}: the source announced ${expected} rows but staged ${rows}`);
    }
    files = [...files, await describeStagedFile(path, { partition, rows: expected, width: contents.width })];
    const small = files.filter((file) => file.partition === partition && file.bytes < SMALL_BYTES);
    if (small.length <= MOST_SMALL_FILES) continue;
    const all = await draft.select(parcel.table, small);
    files = [
      ...files.filter((file) => !small.includes(file)),
      await merge(draft, all, partition, Object.keys(state.columns).length),
    ];
  }
  await draft.put(parcel.table, { ...state, files });
}

async function merge(draft: Draft, select: string, partition: string, width: number): Promise<DataFile> {
  const path = draft.staging.path("parquet");
  return describeStagedFile(path, { partition, rows: await writeParquet(draft.db, select, path), width });
}
