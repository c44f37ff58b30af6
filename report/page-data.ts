// What the writer hands to the browser. Both sides import these types, so this file may need neither Node nor the DOM.

export type Cell = string | number | boolean | null;

/** A query's result, with the query that a reader can run to get it again. */
export interface Dataset {
  readonly sql: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** The stale tables that the query reads. */
  readonly stale?: readonly string[];
}

export type Datasets = Readonly<Record<string, Dataset>>;

export type ColumnKind = "number" | "time" | "text";

/** A time to be written as 1:23.4, counted in seconds or milliseconds, or a place, of which 1 is the best. */
export type Measure = "clock_s" | "clock_ms" | "place";

/** Values and their colours, as six hex digits. Of those that share a colour, the first is drawn plain. */
export type OwnColours = readonly (readonly [value: string, hex: string])[];

export interface DeclaredChart {
  readonly title: string;
  readonly description?: string;
  readonly kind: "bar" | "line" | "dots" | "heatmap" | "table";
  readonly x?: string;
  readonly y?: string;
  readonly colour?: string;
  readonly logScale?: boolean;
  readonly labels?: Readonly<Record<string, string>>;
  readonly dataset: Dataset;
  /** In the order of the data set's columns. */
  readonly columnKinds: readonly ColumnKind[];
  readonly measures: readonly (Measure | null)[];
  /** For the column whose values are the series, or else name the bars or dots. */
  readonly ownColours?: { readonly column: string; readonly colours: OwnColours };
}

export interface LineageTable {
  readonly name: string;
  readonly description: string;
  readonly grain: string;
  readonly inputs: readonly string[];
  readonly rows: number;
  readonly isStale: boolean;
}

export interface HealthFacts {
  readonly state: "current" | "behind" | "failing";
  readonly headline: string;
  readonly problems: readonly string[];
  readonly notes: readonly string[];
  readonly lastSuccessfulRunAt: string | null;
  readonly sources: readonly { name: string; newest: string | null; loadedAt: string | null }[];
  readonly gapsByRemedy: readonly { remedy: string; gaps: readonly { what: string; date: string; lacks: string }[] }[];
  readonly tables: readonly LineageTable[];
  readonly doubtsTable: string;
}

/** The content of one data file, which the browser loads when its page is opened. */
export interface Page {
  readonly datasets: Datasets;
  readonly charts?: readonly DeclaredChart[];
  /** What the columns that models learn from mean, by `layer.table.column`. */
  readonly descriptions?: Readonly<Record<string, string>>;
  readonly health?: HealthFacts;
  /** The site's style sheet, for images. A page opened from disk may not read the one that it links to. */
  readonly css?: string;
}

/** What index.html itself holds. */
export interface Site {
  readonly pipeline: string;
  /** The views of the pipeline's own pages, if it has any. */
  readonly views?: string;
  readonly isSample: boolean;
  readonly release: number;
  readonly publishedAt: string;
  readonly writtenAt: string;
  readonly isFailing: boolean;
  /** The next event that the lake expects. Once it is due, the report is out of date. */
  readonly next?: { readonly what: string; readonly dueAt: string };
  /** What those views need before any page is loaded. */
  readonly index?: object;
  /** Each page's data file, by the page's id. */
  readonly files: Readonly<Record<string, string>>;
}
