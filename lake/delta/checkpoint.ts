import { literal, readParquet } from "../../common/sql-text.js";
import type { Database } from "../duckdb/database.js";
import { type Action, actionSchema } from "./actions.js";

/** Every tenth version has a checkpoint, so a reader finds it without listing the log. */
export const CHECKPOINT_INTERVAL = 10;

const TEXT_MAP = "map(varchar, varchar)";
const STRUCTURE = {
  protocol: "struct(minReaderVersion integer, minWriterVersion integer)",
  metaData: `struct(id varchar, name varchar, description varchar, format struct(provider varchar, options ${TEXT_MAP}),
    schemaString varchar, partitionColumns varchar[], configuration ${TEXT_MAP}, createdTime bigint)`,
  add: `struct(path varchar, partitionValues ${TEXT_MAP}, size bigint, modificationTime bigint, dataChange boolean,
    stats varchar, tags ${TEXT_MAP})`,
  remove: "struct(path varchar, deletionTimestamp bigint, dataChange boolean)",
  txn: "struct(appId varchar, version bigint, lastUpdated bigint)",
};

export async function writeCheckpoint(db: Database, path: string, actions: readonly object[]): Promise<void> {
  const rows = `unnest(from_json(${literal(JSON.stringify(actions))}, ${literal(JSON.stringify([STRUCTURE]))}))`;
  await db.run(`copy (select action.* from (select ${rows} as action)) to ${literal(path)} (format parquet)`);
}

export async function readCheckpoint(db: Database, path: string): Promise<Action[]> {
  const rows = await db.rows<{ action: string }>(
    `select to_json({'metaData': "metaData", 'add': "add"}) as action from ${readParquet([path])}`,
  );
  return rows.map(({ action }) => actionSchema.parse(JSON.parse(action)));
}
