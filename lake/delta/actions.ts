import * as z from "zod";
import { BLANK_SEAL, seal } from "../store/seal.js";
import { fromSchemaString, toSchemaString } from "./schema.js";
import { type DataFile, FILE_NAME, type TableState, type Tombstone } from "./table-state.js";

/** No other program knows this writer feature, so each refuses to write, compact or vacuum. Readers ignore it. */
const PROTOCOL = { protocol: { minReaderVersion: 1, minWriterVersion: 7, writerFeatures: ["f1lakeReleases"] } };

/** Delta's default for `deletedFileRetentionDuration`. */
const TOMBSTONES_KEPT_MS = 7 * 24 * 3_600_000;

export const actionSchema = z.object({
  protocol: z.object({}).nullish(),
  metaData: z.object({ id: z.string(), description: z.string(), schemaString: z.string() }).nullish(),
  add: z
    .object({
      path: z.string().regex(FILE_NAME),
      size: z.number(),
      modificationTime: z.number(),
      stats: z.string(),
      tags: z.object({ partition: z.string(), width: z.string(), sha256: z.string().optional() }),
    })
    .nullish(),
  remove: z.object({ path: z.string(), deletionTimestamp: z.number() }).nullish(),
});

export type Action = z.infer<typeof actionSchema>;

function metaData(name: string, { id, description, columns }: TableState): object {
  return {
    metaData: {
      id,
      name,
      description,
      format: { provider: "parquet", options: {} },
      schemaString: toSchemaString(columns),
      // Files hold their partition column themselves, so each can be read without the log.
      partitionColumns: [],
      configuration: {},
    },
  };
}

function add(file: DataFile, dataChange: boolean): object {
  return {
    add: {
      path: file.name,
      partitionValues: {},
      size: file.bytes,
      modificationTime: file.modifiedAt,
      dataChange,
      stats: file.stats ?? JSON.stringify({ numRecords: file.rows }),
      tags: { partition: file.partition, width: String(file.width), sha256: file.sha256 },
    },
  };
}

function remove({ name, removedAt }: Tombstone, dataChange: boolean): object {
  return { remove: { path: name, deletionTimestamp: removedAt, dataChange } };
}

function namesOf(state: TableState | undefined): Set<string> {
  return new Set(state?.files.map(({ name }) => name));
}

/** Those that `before` had and that have not expired, and one for each file that `after` has lost. */
export function tombstonesAfter(before: TableState | undefined, after: TableState, now: number): Tombstone[] {
  const live = namesOf(after);
  return [
    ...(before?.tombstones ?? []).filter(({ removedAt }) => now - removedAt < TOMBSTONES_KEPT_MS),
    ...(before?.files ?? []).map(({ name }) => ({ name, removedAt: now })),
  ].filter(({ name }) => !live.has(name));
}

/** The actions that turn `before` into `after`. None when they are the same. */
export function actionsBetween(name: string, before: TableState, after: TableState): object[] {
  const [had, metadata] = [namesOf(before), metaData(name, after)];
  return [
    ...(JSON.stringify(metaData(name, before)) === JSON.stringify(metadata) ? [] : [metadata]),
    ...(after.tombstones ?? []).filter((each) => had.has(each.name)).map((each) => remove(each, true)),
    ...after.files.filter((file) => !had.has(file.name)).map((file) => add(file, true)),
  ];
}

/** The whole state, which needs nothing earlier in the log. What differs from `before` is marked as a change of data. */
export function actionsOf(name: string, state: TableState, before: TableState | undefined): object[] {
  const had = namesOf(before);
  return [
    PROTOCOL,
    metaData(name, state),
    ...(state.tombstones ?? []).map((each) => remove(each, had.has(each.name))),
    ...state.files.map((file) => add(file, !had.has(file.name))),
  ];
}

export function fileOf(add: NonNullable<Action["add"]>): DataFile {
  return {
    name: add.path,
    partition: add.tags.partition,
    rows: Number(/"numRecords":(\d+)/.exec(add.stats)?.[1]),
    bytes: add.size,
    width: Number(add.tags.width),
    modifiedAt: add.modificationTime,
    sha256: add.tags.sha256,
    stats: add.stats,
  };
}

export function replay(actions: readonly Action[]): TableState {
  const files = new Map<string, DataFile>();
  const tombstones = new Map<string, Tombstone>();
  for (const { add, remove } of actions) {
    if (remove) {
      files.delete(remove.path);
      tombstones.set(remove.path, { name: remove.path, removedAt: remove.deletionTimestamp });
    }
    if (add) {
      tombstones.delete(add.path);
      files.set(add.path, fileOf(add));
    }
  }
  const metadata = actions.findLast((action) => action.metaData)?.metaData;
  if (!metadata) throw new Error("the log has no schema");
  const { id, description, schemaString } = metadata;
  const columns = fromSchemaString(schemaString);
  return { id, description, columns, files: [...files.values()], tombstones: [...tombstones.values()] };
}

/** The seal comes last, so that an entry that was cut short has none. */
export function toLogEntry(actions: readonly object[], timestamp: number, release: number): Buffer {
  const userMetadata = `release ${release}`;
  const commitInfo = { timestamp, operation: "WRITE", engineInfo: "f1lake", userMetadata, seal: BLANK_SEAL };
  return seal([...actions, { commitInfo }].map((action) => `${JSON.stringify(action)}\n`).join(""));
}
