import type { Database } from "../duckdb/database.js";
import { DamageError, orDamage } from "../store/damage.js";
import { parseJson } from "../store/durable-file.js";
import { inheritedHashes, readVerified } from "../store/inherited-hashes.js";
import type { Layout } from "../store/layout.js";
import { type Action, actionSchema, replay } from "./actions.js";
import { checkpointFor, hasCheckpoint, readCheckpoint } from "./checkpoint.js";
import type { TableState } from "./table-state.js";

/**
 * A table at one version, from the nearest checkpoint and at most nine entries after it. A damaged checkpoint is
 * passed over for the entries that it stands for.
 */
export async function readTableState(
  db: Database,
  layout: Layout,
  table: string,
  version: number,
): Promise<TableState> {
  const start = checkpointFor(version);
  layout.store.readAhead(
    Array.from({ length: version - start + 1 }, (_, at) =>
      hasCheckpoint(start + at) ? layout.checkpoint(table, start) : layout.logEntry(table, start + at),
    ),
  );
  const actions: Action[][] = [];
  let firstDamage: DamageError | undefined;
  // Whatever states the protocol states the whole table.
  for (let at = version; at >= 0 && !actions[0]?.some(({ protocol }) => protocol); at--) {
    let found = hasCheckpoint(at) ? await orDamage(readCheckpoint(db, layout, table, at)) : undefined;
    if (found instanceof DamageError) firstDamage ??= found;
    if (!Array.isArray(found)) found = await orDamage(readLogEntry(layout, table, at));
    if (found instanceof DamageError) throw firstDamage ?? found;
    actions.unshift(found);
  }
  let state: TableState;
  try {
    state = replay(actions.flat());
  } catch {
    throw new DamageError(layout.log(table));
  }
  if (state.files.every(({ sha256 }) => sha256)) return state;
  const hashes = await inheritedHashes(layout);
  const inherited = (name: string): string | undefined =>
    hashes?.[layout.nameOf(layout.dataFile(table, name))] ?? undefined;
  return { ...state, files: state.files.map((file) => ({ ...file, sha256: file.sha256 ?? inherited(file.name) })) };
}

export async function readLogEntry(layout: Layout, table: string, version: number): Promise<Action[]> {
  const path = layout.logEntry(table, version);
  return String(await readVerified(layout, path))
    .trimEnd()
    .split("\n")
    .map((line) => {
      const action = parseJson(line, actionSchema);
      if (!action) throw new DamageError(path);
      return action;
    });
}
