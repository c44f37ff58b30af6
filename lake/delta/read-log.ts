import { readFile } from "node:fs/promises";
import type { Database } from "../duckdb/database.js";
import { damagedFile, exists, ifPresent, parseJson } from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";
import { type Action, actionSchema, replay } from "./actions.js";
import { CHECKPOINT_INTERVAL, readCheckpoint } from "./checkpoint.js";
import type { TableState } from "./table-state.js";

export function checkpointFor(version: number): number {
  return version - (version % CHECKPOINT_INTERVAL);
}

/** A table at one version, from the nearest checkpoint and at most nine entries after it. */
export async function readTableState(
  db: Database,
  layout: Layout,
  table: string,
  version: number,
): Promise<TableState> {
  let checkpoint = checkpointFor(version);
  while (checkpoint > 0 && !(await exists(layout.checkpoint(table, checkpoint)))) checkpoint -= CHECKPOINT_INTERVAL;
  const actions: Action[][] = [];
  if (checkpoint > 0) {
    const path = layout.checkpoint(table, checkpoint);
    actions.push(await readCheckpoint(db, path).catch(() => Promise.reject(damagedFile(path, "damaged"))));
  }
  for (let next = checkpoint > 0 ? checkpoint + 1 : 0; next <= version; next++) {
    actions.push(await readLogEntry(layout.logEntry(table, next)));
  }
  try {
    return replay(actions.flat());
  } catch {
    throw damagedFile(layout.log(table), "damaged");
  }
}

export async function readLogEntry(path: string): Promise<Action[]> {
  const text = await ifPresent(readFile(path, "utf8"));
  if (text === undefined) throw damagedFile(path, "missing");
  return text
    .trimEnd()
    .split("\n")
    .map((line) => {
      const action = parseJson(line, actionSchema);
      if (!action) throw damagedFile(path, "damaged");
      return action;
    });
}
