import { isOneOf, nameList, type Scalar } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { digestOf } from "../../lake/commit/stage-rows.js";
import { countRows, type DataFile, partitionTag, selectFiles } from "../../lake/delta/table-state.js";
import type { Database } from "../../lake/duckdb/database.js";
import { describeStagedFile, writeParquet } from "../../lake/store/staging.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { TableShape } from "../../schemas/declare/table.js";
import { type Change, inScope, type Scope } from "./plan.js";

/** What a table's SQL gave, typed and in order, before any check. */
export interface MadeRows {
  readonly count: number;
  /** A bare `from` clause, which a `where` may follow. */
  readonly select: string;
  /** The staged file that holds them, unless they are in memory. */
  readonly path?: string;
}

export interface BuiltRows {
  /** Absent when there are no rows. */
  readonly made?: MadeRows;
  /** The stored rows that these replace. */
  readonly scope: Scope;
  /** The columns that any table is rebuilt by, which a change is described in. */
  readonly units: readonly string[];
  readonly fingerprint: string;
}

interface Group {
  readonly values: Readonly<Record<string, Scalar>>;
  readonly partition: string;
  readonly rows: number;
  readonly digest: string | null;
}

interface Rewrite {
  readonly files: readonly DataFile[];
  /** The scope's rows in those files, its new rows, and the groups in which they differ. */
  readonly before: readonly Group[];
  readonly after: readonly Group[];
  readonly changed: readonly Group[];
}

/** Puts built rows in the draft, rewriting only the files whose rows differ. No difference is `undefined`. */
export async function storeRows(
  db: Database,
  draft: Draft,
  table: TableShape,
  built: BuiltRows,
): Promise<Change | undefined> {
  const { columns, partitionBy } = table;
  const { made } = built;
  const folder = draft.layout.table(table.name);
  const stored = await draft.state(table.name);
  // All of a new table has changed, so only its partitions matter.
  const units = stored ? built.units : [];
  const tracked = Object.keys(columns).filter((name) => name === partitionBy || units.includes(name));

  let files = stored && sameTypes(stored.columns, columns) ? stored.files : [];
  await draft.check(table.name, filesInScope(table, files, built.scope));
  const replaced = `from (${selectFiles(folder, columns, filesInScope(table, files, built.scope))}) where ${inScope(built.scope)}`;
  const before = files.length === 0 ? [] : await groupRows(db, table, tracked, replaced, true);
  if (built.scope === "all" && !layoutMatches(files, before)) files = [];
  const isFresh = files.length === 0;
  const after = made ? await groupMade(db, table, tracked, made, !isFresh && before.length > 0) : [];
  const changed = isFresh ? after : differences(before, after);

  const rewrite = { files, before: isFresh ? [] : before, after, changed };
  if (made && !made.path && changed.length > 0) {
    // Rows in memory serve their dependents as they are, so their files can wait for an idle core.
    draft.postpone(table.name, countRows(files) - rowsOf(rewrite.before) + rowsOf(after), () =>
      draft.db.apart((own) => rewriteFiles(own, draft, table, built, rewrite)),
    );
  } else await rewriteFiles(db, draft, table, built, rewrite);
  if (isFresh && stored && (stored.files.length > 0 || !sameTypes(stored.columns, columns))) return "all";
  if (changed.length === 0) return undefined;
  return stored ? changed.map((group) => group.values) : "all";
}

async function rewriteFiles(
  db: Database,
  draft: Draft,
  table: TableShape,
  built: BuiltRows,
  { files, before, after, changed }: Rewrite,
): Promise<void> {
  const folder = draft.layout.table(table.name);
  const partitions = new Set(changed.map((group) => group.partition));
  const next = files.filter((file) => !partitions.has(file.partition));
  for (const partition of partitions) {
    const own = files.filter((file) => file.partition === partition);
    const keptRows = countRows(own) - rowsIn(before, partition);
    const rows = keptRows + rowsIn(after, partition);
    if (rows === 0) continue;
    if (keptRows > 0) await draft.check(table.name, own);
    const asBuilt =
      keptRows === 0 && after.every((group) => group.partition === partition) ? built.made?.path : undefined;
    const path = asBuilt ?? draft.staging.path("parquet");
    if (!asBuilt)
      await writeParquet(db, selectPartition(table, folder, keptRows > 0 ? own : [], built, partition), path);
    next.push(await describeStagedFile(path, { partition, rows, width: Object.keys(table.columns).length }));
  }
  await draft.put(table.name, { ...table, files: next }, { fingerprint: built.fingerprint });
}

/** Leaves out the files that cannot hold a row of the scope. */
export function filesInScope(table: TableShape, files: readonly DataFile[], scope: Scope): readonly DataFile[] {
  if (scope === "all" || scope.column !== table.partitionBy) return files;
  const wanted = new Set([...scope.values].map(partitionTag));
  return files.filter((file) => wanted.has(file.partition));
}

function selectPartition(
  table: TableShape,
  folder: string,
  kept: readonly DataFile[],
  built: BuiltRows,
  partition: string,
): string {
  const belongs = table.partitionBy ? isOneOf(table.partitionBy, [JSON.parse(partition)]) : "true";
  const parts = [
    ...(kept.length > 0
      ? [`from (${selectFiles(folder, table.columns, kept)}) where not ${inScope(built.scope)}`]
      : []),
    ...(built.made ? [`${built.made.select} where ${belongs}`] : []),
  ];
  // Built rows are in order already.
  const order = kept.length > 0 && table.key.length > 0 ? `order by ${nameList(table.key)}` : "";
  return `${parts.map((part) => `(${part})`).join(" union all ")} ${order}`;
}

/** One group without a digest is only their number, which is known. */
async function groupMade(
  db: Database,
  table: TableShape,
  tracked: readonly string[],
  { select, count }: MadeRows,
  digest: boolean,
): Promise<Group[]> {
  if (digest || tracked.length > 0) return groupRows(db, table, tracked, select, digest);
  return [{ values: {}, partition: partitionTag(null), rows: count, digest: null }];
}

async function groupRows(
  db: Database,
  table: TableShape,
  tracked: readonly string[],
  select: string,
  digest: boolean,
): Promise<Group[]> {
  const rows = await db.rows<Record<string, Scalar> & { "#rows": number; "#digest": string | null }>(
    `select count(*) as "#rows", ${digest ? digestOf(Object.keys(table.columns)) : "null"} as "#digest", ${nameList(tracked)}
    from (${select}) group by ${nameList(tracked) || "()"} having count(*) > 0`,
  );
  return rows.map(({ "#rows": count, "#digest": sum, ...values }) => ({
    values,
    partition: partitionTag(values[table.partitionBy ?? ""]),
    rows: count,
    digest: sum,
  }));
}

function differences(before: readonly Group[], after: readonly Group[]): Group[] {
  const missingFrom = (others: readonly Group[]): ((group: Group) => boolean) => {
    const known = new Set(others.map((group) => JSON.stringify(group)));
    return (group) => !known.has(JSON.stringify(group));
  };
  return [...before.filter(missingFrom(after)), ...after.filter(missingFrom(before))];
}

/** False when the table is now partitioned in another way, or its files do not hold what the log says. */
function layoutMatches(files: readonly DataFile[], groups: readonly Group[]): boolean {
  return files.every(
    ({ partition }) => countRows(files.filter((file) => file.partition === partition)) === rowsIn(groups, partition),
  );
}

function rowsIn(groups: readonly Group[], partition: string): number {
  return rowsOf(groups.filter((group) => group.partition === partition));
}

function rowsOf(groups: readonly Group[]): number {
  return groups.reduce((sum, group) => sum + group.rows, 0);
}

function sameTypes(a: Columns, b: Columns): boolean {
  const signature = (columns: Columns): string =>
    Object.entries(columns)
      .map(([name, { type }]) => `${name} ${type}`)
      .join();
  return signature(a) === signature(b);
}
