import { createHash } from "node:crypto";
import type { Scalar } from "../../common/sql-text.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";

type Variables = Readonly<Record<string, Scalar>>;

/** How a stored table stands to its declaration. Only a stale one needs its rows made again. */
export type Standing = "current" | "reworded" | "stale";

const known = new WeakMap<TableShape, { variables: Variables; fingerprint: string }>();

/** Two digests: of all that decides the rows and their checks, and of the words stored beside them. */
export function fingerprintOf(table: TableShape, variables: Variables): string {
  const earlier = known.get(table);
  if (earlier?.variables === variables) return earlier.fingerprint;
  const columns = Object.entries(table.columns);
  const { key, partitionBy, rebuildBy, inputs, emptyWithout, sql, macros, screen, checks, own }: Partial<Table> =
    table as Table;
  const types = columns.map(([name, { type, required }]) => [name, type, required]);
  const logic = JSON.stringify([types, key, partitionBy, rebuildBy, inputs, emptyWithout, sql, macros, screen, checks]);
  const read = Object.entries(variables).filter(([name]) => logic.includes(`getvariable('${name}')`));
  const words = [table.description, ...columns.map(([, { description }]) => description)];
  const fingerprint = `${digest(logic + JSON.stringify(read) + (own?.nameColumns ?? ""))}-${digest(JSON.stringify(words))}`;
  known.set(table, { variables, fingerprint });
  return fingerprint;
}

export function standingOf(stored: string | undefined, table: TableShape, variables: Variables): Standing {
  const declared = fingerprintOf(table, variables);
  if (stored === declared) return "current";
  return stored?.split("-")[0] === declared.split("-")[0] ? "reworded" : "stale";
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
