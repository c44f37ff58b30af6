/** Answers to what a file cannot say about itself. Where its own bytes or values do settle a point, they win. */
export interface ReadOptions {
  /** How to read 05/04/2009. */
  readonly dates?: "day-first" | "month-first";
  /** How to read 1,234 and 1.234. */
  readonly decimal?: "comma" | "point";
  /** The code page of text that is not Unicode, by any name iconv-lite knows. */
  readonly encoding?: string;
  /** The Bronze table, or its usual file name, for a single file whose name and columns do not tell. */
  readonly table?: string;
}
