import { z } from "zod";
import { fromSchemaString, toSchemaString } from "./schema.js";
import type { DataFile, TableState } from "./table-state.js";

const PROTOCOL = { protocol: { minReaderVersion: 1, minWriterVersion: 2 } };

export const actionSchema = z.object({
  metaData: z.object({ id: z.string(), description: z.string(), schemaString: z.string() }).nullish(),
  add: z
    .object({
      path: z.string().regex(/^[\w-][\w.-]*$/),
      size: z.number(),
      modificationTime: z.number(),
      stats: z.string(),
      tags: z.object({ partition: z.string(), width: z.string() }),
    })
    .nullish(),
  remove: z.object({ path: z.string() }).nullish(),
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
      stats: JSON.stringify({ numRecords: file.rows }),
      tags: { partition: file.partition, width: String(file.width) },
    },
  };
}

/** The actions that turn `before` into `after`. None when they are the same. */
export function actionsBetween(name: string, before: TableState | undefined, after: TableState, now: number): object[] {
  const only = (state?: TableState, other?: TableState): DataFile[] => {
    const elsewhere = new Set(other?.files.map((file) => file.name));
    return state?.files.filter((file) => !elsewhere.has(file.name)) ?? [];
  };
  const sameMetadata = before && JSON.stringify(metaData(name, before)) === JSON.stringify(metaData(name, after));
  return [
    ...(before ? [] : [PROTOCOL]),
    ...(sameMetadata ? [] : [metaData(name, after)]),
    ...only(before, after).map((file) => ({ remove: { path: file.name, deletionTimestamp: now, dataChange: true } })),
    ...only(after, before).map((file) => add(file, true)),
  ];
}

/** The whole state as actions, for a checkpoint. */
export function actionsOf(name: string, state: TableState): object[] {
  return [PROTOCOL, metaData(name, state), ...state.files.map((file) => add(file, false))];
}

export function replay(actions: readonly Action[]): TableState {
  const files = new Map<string, DataFile>();
  for (const { add, remove } of actions) {
    if (remove) files.delete(remove.path);
    if (!add) continue;
    files.set(add.path, {
      name: add.path,
      partition: add.tags.partition,
      rows: Number(JSON.parse(add.stats).numRecords),
      bytes: add.size,
      width: Number(add.tags.width),
      modifiedAt: add.modificationTime,
    });
  }
  const metadata = actions.findLast((action) => action.metaData)?.metaData;
  if (!metadata) throw new Error("the log has no schema");
  const { id, description, schemaString } = metadata;
  return { id, description, columns: fromSchemaString(schemaString), files: [...files.values()] };
}

export function toJsonLines(actions: readonly object[]): string {
  return actions.map((action) => `${JSON.stringify(action)}\n`).join("");
}
