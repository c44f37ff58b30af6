import type { LakeReader } from "../lake/read/reader.js";
import type { Page } from "./page-data.js";

type Queries = Readonly<Record<string, string>>;

/** The pages that a pipeline adds to the frame. */
export interface OwnPages {
  /** The browser's views that draw them. */
  readonly views: string;
  readonly title: string;
  /** Where the data is from, as HTML. */
  readonly credit: string;
  /** More data for the frame's own pages. */
  readonly queries: { readonly model: Queries; readonly health: Queries };
  /** Adds each page's data. Returns what every view needs at once, and what there is, such as "3 races". */
  write(reader: LakeReader, add: (id: string, page: Page) => Promise<void>): Promise<{ index: object; held: string }>;
}
