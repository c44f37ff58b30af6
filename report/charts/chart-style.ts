import type { LakeReader } from "../../lake/read/reader.js";
import type { Cell, Dataset, Measure, OwnColours } from "../page-data.js";

/** What a pipeline knows of its data that makes a chart of any query better. */
export interface ChartStyle {
  /** How a picture credits each source, by the source's name. */
  readonly credits: Readonly<Record<string, string>>;
  /** What a column of numbers holds, if it needs more than a plain axis. */
  measureOf(column: string, values: readonly Cell[]): Measure | undefined;
  /** Leaves out the values that have no colour of their own. */
  coloursOf(reader: LakeReader, dataset: Dataset, column: string): Promise<OwnColours>;
}
