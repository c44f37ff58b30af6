import pLimit from "p-limit";
import { allOf } from "../../../common/promises.js";
import { literal } from "../../../common/sql-text.js";
import { countRows } from "../../delta/table-state.js";
import type { Database } from "../../duckdb/database.js";
import { pairRows } from "./pair-rows.js";
import { describeReshaping, type Versions } from "./table-versions.js";

interface ChangeCounts {
  readonly added: number;
  readonly removed: number;
  readonly changed: number;
  /** Those in which a changed row differs. */
  readonly columns: readonly string[];
}

export interface ChangeSummary extends ChangeCounts {
  readonly table: string;
  /** What became of the table and its columns. */
  readonly note: string | null;
}

export function summariseChanges(
  db: Database,
  tables: readonly Versions[],
  keyOf: (table: string) => readonly string[],
): Promise<ChangeSummary[]> {
  const limit = pLimit(db.threads.cores);
  const summarise = async (versions: Versions): Promise<ChangeSummary> => ({
    table: versions.table,
    ...(await db.apart((own) => countChanges(own, versions, keyOf(versions.table)))),
    note: describeReshaping(versions) || null,
  });
  const mostMatched = Math.max(
    0,
    ...tables.map(({ before, after }) => Math.min(countRows(before.files), countRows(after.files))),
  );
  return db.threads.for(mostMatched, () => allOf(tables.map((versions) => limit(summarise, versions))));
}

async function countChanges(db: Database, versions: Versions, key: readonly string[]): Promise<ChangeCounts> {
  const [removed, added] = [countRows(versions.before.files), countRows(versions.after.files)];
  // With nothing to match, the log has the answer.
  if (removed === 0 || added === 0) return { added, removed, changed: 0, columns: [] };

  const pairs = await pairRows(db, versions, key);
  const counts = ["added", "removed", "changed"].map(
    (change) => `coalesce(sum(copies) filter (change = '${change}'), 0) as ${change}`,
  );
  const names = pairs.values.map(
    ({ name, differs }) => `case when bool_or(change = 'changed' and ${differs}) then ${literal(name)} end`,
  );
  const row = await db.row<ChangeCounts>(`select ${counts}, [${names}] as columns from (${pairs.sql})`);
  return { ...row, columns: row.columns.filter((name) => name !== null) };
}
