import type { Scalar } from "../../common/sql-text.js";
import type { TableName } from "../../schemas/declare/table.js";

/** One version of one slice of a source: a session's laps, say, or one file of a data set. */
export interface Load {
  readonly loadId: string;
  /** What this load replaces: a table has at most one current load for each slice. */
  readonly slice: string;
  /** Loads of one group, such as a session or a data set, are published together or not at all. */
  readonly group: string;
  /** The value of the table's `partitionBy` column in these rows. */
  readonly partition?: Scalar;
  readonly sourceUrl: string;
  /** The source's own version label, where it has one. */
  readonly sourceVersion?: string;
  /** ISO instant. */
  readonly ingestedAt: string;
  /** Zero records that the source was asked and had nothing. */
  readonly rowCount: number;
}

/** Rows of one Bronze table, staged and waiting to land. */
export interface Parcel {
  readonly table: TableName;
  /** A Parquet file with the source's fields and the lineage columns. Absent when every load is empty. */
  readonly file?: string;
  readonly loads: readonly Load[];
  /** A load that has lost many of these columns' values counts as shrunken, like one that has lost rows. */
  readonly vitalColumns?: readonly string[];
  /** The same rows in another order are another version. */
  readonly isOrdered?: boolean;
}
