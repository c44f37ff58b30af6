import { literal, readParquet } from "../../common/sql-text.js";
import type { Database } from "../duckdb/database.js";
import { rethrowAsDamage } from "../store/damage.js";
import { readBytes } from "../store/durable-file.js";
import { readVerified } from "../store/inherited-hashes.js";
import type { Layout } from "../store/layout.js";
import { BLANK_SEAL, seal } from "../store/seal.js";
import type { Staging } from "../store/staging.js";
import { type Action, actionSchema, actionsOf } from "./actions.js";
import type { TableState } from "./table-state.js";

/** Every tenth version has a checkpoint, so a reader finds it without listing the log. */
export const CHECKPOINT_INTERVAL = 10;

const TEXT_MAP = "map(varchar, varchar)";
const STRUCTURE = {
  protocol:
    "struct(minReaderVersion integer, minWriterVersion integer, readerFeatures varchar[], writerFeatures varchar[])",
  metaData: `struct(id varchar, name varchar, description varchar, format struct(provider varchar, options ${TEXT_MAP}),
    schemaString varchar, partitionColumns varchar[], configuration ${TEXT_MAP}, createdTime bigint)`,
  add: `struct(path varchar, partitionValues ${TEXT_MAP}, size bigint, modificationTime bigint, dataChange boolean,
    stats varchar, tags ${TEXT_MAP})`,
  remove: "struct(path varchar, deletionTimestamp bigint, dataChange boolean)",
  txn: "struct(appId varchar, version bigint, lastUpdated bigint)",
};

/** The version of the last checkpoint up to `version`, or 0. */
export function checkpointFor(version: number): number {
  return version - (version % CHECKPOINT_INTERVAL);
}

export function hasCheckpoint(version: number): boolean {
  return version > 0 && checkpointFor(version) === version;
}

/** The content of a checkpoint, and of the `_last_checkpoint` that points other engines to it. */
export async function makeCheckpoint(
  db: Database,
  staging: Staging,
  table: string,
  state: TableState,
  version: number,
): Promise<{ checkpoint: Buffer; pointer: Buffer }> {
  const [path, actions] = [staging.path("parquet"), actionsOf(table, state, state)];
  const rows = `unnest(from_json(${literal(JSON.stringify(actions))}, ${literal(JSON.stringify([STRUCTURE]))}))`;
  await db.run(`copy (select action.* from (select ${rows} as action)) to ${literal(path)}
    (format parquet, kv_metadata {seal: ${literal(BLANK_SEAL)}})`);
  const pointer = JSON.stringify({ version, size: actions.length, tags: { seal: BLANK_SEAL } });
  return { checkpoint: seal((await readBytes(path)) ?? ""), pointer: seal(pointer) };
}

export async function readCheckpoint(db: Database, layout: Layout, table: string, version: number): Promise<Action[]> {
  const path = layout.checkpoint(table, version);
  await readVerified(layout, path);
  await layout.store.fetch([{ path }]);
  const fields = ["protocol", "metaData", "add", "remove"].map((name) => `'${name}': "${name}"`);
  return db
    .rows<{ action: string }>(`select to_json({${fields.join(", ")}}) as action from ${readParquet([path])}`)
    .then((rows) => rows.map(({ action }) => actionSchema.parse(JSON.parse(action))))
    .catch(rethrowAsDamage(path, "is damaged"));
}
