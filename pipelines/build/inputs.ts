import { type LedgerEntry, onlyCurrent } from "../../bronze/landing/ledger.js";
import type { Scalar } from "../../common/sql-text.js";
import { pathOf, selectFiles } from "../../lake/delta/table-state.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { filesInScope, hasRebuildColumn, inScope, type Scope } from "./scope.js";

/** What a table's SQL needs besides the lake's files. */
export interface QueryContext {
  readonly tables: ReadonlyMap<string, TableShape>;
  readonly ledger: readonly LedgerEntry[];
  readonly variables: Readonly<Record<string, Scalar>>;
  /** Interrupts the running query. */
  readonly signal?: AbortSignal;
}

/** A release or a draft. */
export type LakeFiles = Pick<Snapshot, "db" | "layout" | "state" | "check">;

/** The part of one input that a build reads. */
export interface Input {
  readonly shape: TableShape;
  /** What the reader's SQL calls it. */
  readonly name: string;
  readonly columns: Columns;
  readonly paths: readonly string[];
  /** A query for every row of the files. */
  readonly rows: string;
  /** Cuts such a query down to the scope, and to Bronze's current versions. */
  readonly narrow: (rows: string) => string;
}

export async function readInput(
  lake: LakeFiles,
  { ledger, tables }: QueryContext,
  reader: Table,
  input: string,
  scope: Scope,
): Promise<Input> {
  const [state, shape] = [await lake.state(input), tables.get(input)];
  if (!state || !shape) throw new Error(`${reader.name} was built before its input ${input}`);
  const part = hasRebuildColumn(reader, state.columns) ? scope : "all";
  const [folder, files] = [lake.layout.table(input), filesInScope(shape, state.files, part)];
  await lake.check(input, files);
  return {
    shape,
    name: (reader.kind === "built-in" && shape.declaredName) || shape.name,
    columns: state.columns,
    paths: files.map((file) => pathOf(folder, file)),
    rows: selectFiles(folder, state.columns, files),
    narrow(rows) {
      const current = onlyCurrent(rows, input, ledger);
      return part === "all" ? current : `select * from (${current}) where ${inScope(part)}`;
    },
  };
}
