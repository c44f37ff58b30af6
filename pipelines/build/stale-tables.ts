// A user's table that cannot be built fails alone: it keeps its last rows, and the release records that it is stale.

import { BadDataError, messageOf } from "../../common/errors.js";
import { readsStale } from "../../lake/read/releases.js";
import { hashOf } from "../../lake/store/hash.js";
import type { Table } from "../../schemas/declare/table.js";
import { BadSqlError, isOutOfMemory } from "./build-errors.js";
import type { TableOutcome } from "./build-table.js";
import { FailedCheckError } from "./checks.js";
import type { BuildContext } from "./context.js";
import { fingerprintOf } from "./fingerprint.js";
import type { Scope } from "./scope.js";

/** Builds the scope, if there is one. A table that is stale, or reads one that is, waits or is built whole. */
export async function failingAlone(
  context: BuildContext,
  table: Table,
  scope: Scope | undefined,
  build: (context: BuildContext, scope: Scope) => Promise<TableOutcome>,
): Promise<TableOutcome | undefined> {
  const { draft, settings } = context;
  const staleInput = table.inputs.find((input) => draft.stale.has(input));
  if (staleInput) {
    draft.stale.set(table.name, { reason: readsStale(staleInput) });
    return undefined;
  }
  if (!scope) return undefined;
  if (table.kind === "built-in") {
    draft.stale.delete(table.name);
    return build(context, scope);
  }
  const timeLimit = AbortSignal.timeout(Math.ceil(settings.tableTimeoutMs));
  const signal = AbortSignal.any([timeLimit, ...(context.signal ? [context.signal] : [])]);
  try {
    const outcome = await build({ ...context, signal }, draft.stale.has(table.name) ? "all" : scope);
    draft.stale.delete(table.name);
    return outcome;
  } catch (error) {
    const problem = error === timeLimit.reason ? tookTooLong(context, table) : problemOf(context, table, error);
    if (!problem) throw error;
    const place = placeOf(table, error);
    draft.stale.set(table.name, {
      reason: place ? `${place}: ${problem}` : problem,
      attempt: attemptOf(context, table),
    });
    return undefined;
  }
}

/** A digest of what a user can change to mend the table. While it and the inputs stay the same, it would only fail again. */
export function attemptOf({ variables, settings, spark }: BuildContext, table: Table): string {
  const given = [fingerprintOf(table, variables), settings.tableTimeoutMs, settings.memory, Boolean(spark)];
  return hashOf(JSON.stringify(given)).slice(0, 16);
}

function tookTooLong({ settings }: BuildContext, { name }: Table): string {
  return `${name} was stopped after ${settings.tableTimeoutMs / 1000} s. Make its SQL do less, or raise F1LAKE_TABLE_TIMEOUT_S.`;
}

/** `undefined` for an error that is not the table's own. */
function problemOf({ isSerial }: BuildContext, { name }: Table, error: unknown): string | undefined {
  if (error instanceof BadDataError || error instanceof BadSqlError) return messageOf(error);
  if (isSerial && isOutOfMemory(error))
    return `${name} ran out of memory. Make its SQL do less, or raise F1LAKE_MEMORY.`;
  return undefined;
}

/** The table's SQL file, with the line of the key or check that failed. */
function placeOf({ own, checks }: Table, error: unknown): string | undefined {
  if (!own?.file || !(error instanceof FailedCheckError)) return own?.file?.path;
  const at = checks.findIndex(({ name }) => name === error.check);
  const line = at < 0 ? own.file.keyLine : own.file.checkLines[at];
  return `${own.file.path}${line ? `, line ${line}` : ""}`;
}
