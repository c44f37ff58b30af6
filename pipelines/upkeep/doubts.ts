import type { LakeReader } from "../../lake/read/reader.js";
import { failedChecksTable } from "../../schemas/declare/findings.js";
import type { Pipeline } from "../define/pipeline.js";

export type DoubtsOfCheck = {
  readonly table_name: string;
  readonly check_name: string;
  readonly count: number;
  readonly unsettled: number;
  /** The one that matters most. */
  readonly example: string;
  readonly severity: string;
};

export interface Doubts {
  /** The table that lists them all. */
  readonly table: string;
  readonly count: number;
  /** Those for which the lake does not know the right value. */
  readonly unsettled: number;
  /** In the order of their examples. */
  readonly by_check: readonly DoubtsOfCheck[];
}

/** Knowing nothing of them, the commonest kind comes first. Sentences that open with a year sort the latest last. */
const BY_NUMBER = {
  table: failedChecksTable.name,
  ranked: `select *, 'marked' as severity, row_number() over (order by alike desc, table_name, check_name, doubt desc) as rank
    from (select *, count(*) over (partition by table_name, check_name) as alike from ${failedChecksTable.name})`,
};

/** The doubts that stand in a release. One from before they were kept has none on record. */
export async function readDoubts(reader: LakeReader, pipeline: Pipeline): Promise<Doubts> {
  const { table, ranked } = pipeline.doubts ?? BY_NUMBER;
  const count = reader.snapshot.rowCount(failedChecksTable.name);
  const sql = `select table_name, check_name, count(*) as count, count(*) filter (severity <> 'settled') as unsettled,
      arg_min(doubt, rank) as example, arg_min(severity, rank) as severity
    from (${ranked}) group by all order by min(rank)`;
  const by_check = count > 0 ? await reader.rows<DoubtsOfCheck>(sql) : [];
  return { table, count, unsettled: by_check.reduce((sum, { unsettled }) => sum + unsettled, 0), by_check };
}
