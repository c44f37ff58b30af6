import { createHash } from "node:crypto";
import type { Scalar } from "../../common/sql-text.js";
import { isSqlTable, type Table, type TableShape } from "../../schemas/declare/table.js";

type Variables = Readonly<Record<string, Scalar>>;

const known = new WeakMap<TableShape, { variables: Variables; fingerprint: string }>();

/** Two digests: of all that decides the rows and their checks, and of the words stored beside them. */
export function fingerprintOf(table: TableShape, variables: Variables): string {
  const earlier = known.get(table);
  if (earlier?.variables === variables) return earlier.fingerprint;
  const columns = Object.entries(table.columns);
  const { key, partitionBy } = table;
  const { rebuildBy, inputs, emptyWithout, sql, macros, screen, checks, own }: Partial<Table> = isSqlTable(table)
    ? table
    : {};
  const types = columns.map(([name, { type, required }]) => [name, type, required]);
  const logic = JSON.stringify([types, key, partitionBy, rebuildBy, inputs, emptyWithout, sql, macros, screen, checks]);
  const read = Object.entries(variables).filter(([name]) => logic.includes(`getvariable('${name}')`));
  const words = [table.description, ...columns.map(([, { description }]) => description)];
  const fingerprint = `${digest(logic + JSON.stringify(read) + (own?.nameColumns ?? ""))}-${digest(JSON.stringify(words))}`;
  known.set(table, { variables, fingerprint });
  return fingerprint;
}

/** Only an outdated table needs its rows made again. */
export function compareFingerprint(
  stored: string | undefined,
  table: TableShape,
  variables: Variables,
): "current" | "reworded" | "outdated" {
  const declared = fingerprintOf(table, variables);
  if (stored === declared) return "current";
  return stored?.split("-")[0] === declared.split("-")[0] ? "reworded" : "outdated";
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
