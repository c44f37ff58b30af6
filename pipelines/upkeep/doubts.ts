import type { LakeReader } from "../../lake/read/reader.js";
import { failedChecksTable } from "../../schemas/declare/findings.js";
import type { Pipeline } from "../define/pipeline.js";

export interface Doubts {
  /** The table that lists them all. */
  readonly table: string;
  readonly count: number;
  /** The commonest first. */
  readonly by_check: readonly { table_name: string; check_name: string; count: number; example: string }[];
}

/** The doubts that stand in a release. One from before they were kept has none on record. */
export async function readDoubts(reader: LakeReader, { doubtsTable }: Pipeline): Promise<Doubts> {
  const count = reader.snapshot.rowCount(failedChecksTable.name);
  // Sentences that open with a year sort the latest last.
  const sql = `select table_name, check_name, count(*) as count, max(doubt) as example
    from ${failedChecksTable.name} group by all order by count desc, table_name, check_name`;
  return { table: doubtsTable ?? failedChecksTable.name, count, by_check: count > 0 ? await reader.rows(sql) : [] };
}
