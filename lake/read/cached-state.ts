import type { TableState } from "../delta/table-state.js";
import type { Layout } from "../store/layout.js";
import type { Pin } from "./releases.js";

// From a bucket, a table's log costs up to ten requests, so the state that it comes to is cached under the pin.

function keyOf(table: string, { version, digest, fingerprint, entry }: Pin): unknown[] {
  return ["state", table, version, digest, fingerprint, entry];
}

export async function recallState({ bucket }: Layout, table: string, pin: Pin): Promise<TableState | undefined> {
  const stored = pin.digest && (await bucket?.recall(keyOf(table, pin)));
  return stored ? JSON.parse(String(stored)) : undefined;
}

export async function rememberState({ bucket }: Layout, table: string, pin: Pin, state: TableState): Promise<void> {
  await bucket?.remember(keyOf(table, pin), Buffer.from(JSON.stringify(state)));
}
