import { isOneOf, nameList, type Scalar } from "../../common/sql-text.js";
import { digestOf, withPlaces } from "../../lake/commit/stage-rows.js";
import { countRows, type DataFile, partitionTag, selectFiles } from "../../lake/delta/table-state.js";
import type { Database } from "../../lake/duckdb/database.js";
import { describeStagedFile, writeParquet } from "../../lake/store/staging.js";
import type { Columns } from "../../schemas/declare/column.js";
import { isSqlTable, type TableShape } from "../../schemas/declare/table.js";
import type { BuildContext } from "./context.js";
import { fingerprintOf } from "./fingerprint.js";
import type { Rows } from "./make-rows.js";
import { type Change, filesInScope, inScope, rebuildColumnsOf, type Scope } from "./scope.js";

/** The rows that share a partition, and their values in the columns that tables are rebuilt by. */
interface Group {
  readonly values: Readonly<Record<string, Scalar>>;
  readonly partition: string;
  readonly rows: number;
  readonly digest: string | null;
}

/** Replaces the scope's rows in the draft, rewriting only the files whose rows differ. No difference is `undefined`. */
export async function storeRows(
  db: Database,
  { draft, pipeline, variables }: BuildContext,
  table: TableShape,
  rows: Rows,
  scope: Scope,
): Promise<Change | undefined> {
  const { columns, partitionBy } = table;
  const folder = draft.layout.table(table.name);
  const stored = await draft.state(table.name);
  // All of a new table has changed, so only its partitions matter.
  const rebuildColumns = stored ? rebuildColumnsOf(pipeline.tables) : [];
  const tracked = Object.keys(columns).filter((name) => name === partitionBy || rebuildColumns.includes(name));

  let files = stored && sameTypes(stored.columns, columns) ? stored.files : [];
  await draft.check(table.name, filesInScope(table, files, scope));
  const replaced = `from (${selectFiles(folder, columns, filesInScope(table, files, scope))}) where ${inScope(scope)}`;
  let before = files.length === 0 ? [] : await groupRows(db, table, tracked, replaced, true);
  if (scope === "all" && !layoutMatches(files, before)) [files, before] = [[], []];
  const after = await groupMade(db, table, tracked, rows, before.length > 0);
  const changed = differences(before, after);

  const partitions = new Set(changed.map((group) => group.partition));
  const next = files.filter((file) => !partitions.has(file.partition));
  for (const partition of partitions) {
    const own = files.filter((file) => file.partition === partition);
    const [keptRows, newRows] = [countRows(own) - rowsIn(before, partition), rowsIn(after, partition)];
    if (keptRows + newRows === 0) continue;
    const kept = keptRows > 0 ? [`from (${await draft.select(table.name, own)}) where not ${inScope(scope)}`] : [];
    const asMade = keptRows === 0 && newRows === rows.count ? rows.path : undefined;
    const path = asMade ?? draft.staging.path("parquet");
    if (!asMade) await writeParquet(db, selectPartition(table, kept, rows, partition), path);
    next.push(
      await describeStagedFile(path, { partition, rows: keptRows + newRows, width: Object.keys(columns).length }),
    );
  }
  await draft.put(table.name, { ...table, files: next }, { fingerprint: fingerprintOf(table, variables) });

  const isReshaped = stored && (files.length < stored.files.length || !sameTypes(stored.columns, columns));
  if (isReshaped) return "all";
  if (changed.length === 0) return undefined;
  return stored ? changed.map((group) => group.values) : "all";
}

function selectPartition(
  { partitionBy, key }: TableShape,
  kept: readonly string[],
  rows: Rows,
  partition: string,
): string {
  const belongs = partitionBy ? isOneOf(partitionBy, [JSON.parse(partition)]) : "true";
  const parts = [...kept, ...(rows.count > 0 ? [`${rows.select} where ${belongs}`] : [])];
  // Made rows are in order already.
  const order = kept.length > 0 && key.length > 0 ? `order by ${nameList(key)}` : "";
  return `${parts.map((part) => `(${part})`).join(" union all ")} ${order}`;
}

/** One group without a digest is only their number, which is known. */
async function groupMade(
  db: Database,
  table: TableShape,
  tracked: readonly string[],
  { select, count }: Rows,
  digest: boolean,
): Promise<Group[]> {
  if (count === 0) return [];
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
  const isOrdered = isSqlTable(table) && table.screen?.keepsRepeats;
  const rows = await db.rows<Record<string, Scalar> & { "#rows": number; "#digest": string | null }>(
    `select count(*) as "#rows", ${digest ? digestOf(Object.keys(table.columns), isOrdered) : "null"} as "#digest", ${nameList(tracked)}
    from (${isOrdered ? withPlaces(select) : select}) group by ${nameList(tracked) || "()"} having count(*) > 0`,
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
  return groups.filter((group) => group.partition === partition).reduce((sum, group) => sum + group.rows, 0);
}

function sameTypes(a: Columns, b: Columns): boolean {
  const signature = (columns: Columns): string =>
    Object.entries(columns)
      .map(([name, { type }]) => `${name} ${type}`)
      .join();
  return signature(a) === signature(b);
}
