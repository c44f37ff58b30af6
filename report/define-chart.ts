import { readFileSync } from "node:fs";
import * as z from "zod";
import { messageOf, UsageError } from "../common/errors.js";

export const CHART_KINDS = ["bar", "line", "dots", "heatmap", "table"] as const;

/** No kind of chart takes more. */
export const MAX_CHART_ROWS = 50_000;

/** One query and how to draw it. A pipeline lists these under `charts`, and `f1lake report` draws them in order. */
export interface ChartDeclaration {
  readonly title: string;
  readonly description?: string;
  /** One read-only query, or the URL of a file holding it. Categories are drawn in the order of its rows. */
  readonly sql: string | URL;
  readonly kind: (typeof CHART_KINDS)[number];
  /** The column along the bottom. Every kind but `table` needs it. */
  readonly x?: string;
  /** The column up the side. Bars lie flat when it holds text. Every kind but `table` needs it. */
  readonly y?: string;
  /** The column that splits rows into series. For `heatmap`, the number that shades each cell. */
  readonly colour?: string;
  /** Puts the measured value on a logarithmic scale: `colour` for a heat map, `y` for a line or dots. */
  readonly logScale?: boolean;
  /** What readers see in place of a column's name. By default `time_s` reads "Time (s)". */
  readonly labels?: Readonly<Record<string, string>>;
}

export interface Chart extends ChartDeclaration {
  readonly sql: string;
}

/** How to draw rows that are at hand. What is left out is chosen to suit them. */
export type ChartFields = Partial<Omit<ChartDeclaration, "sql">>;

const text = z.string().trim().min(1);

const DECLARATION = z.strictObject({
  title: text,
  description: z.string().optional(),
  sql: z.union([text, z.instanceof(URL)], "must be a query, or the URL of a file holding one"),
  kind: z.enum(CHART_KINDS),
  x: text.optional(),
  y: text.optional(),
  colour: text.optional(),
  logScale: z.boolean().optional(),
  labels: z.record(z.string(), z.string()).optional(),
});

export function defineChart(declaration: ChartDeclaration): Chart {
  const refuse = (problem: string): never => {
    throw new UsageError(`Chart "${declaration?.title}": ${problem}. Correct its declaration.`);
  };
  const [issue] = DECLARATION.safeParse(declaration).error?.issues ?? [];
  if (issue) refuse([issue.path.join("."), issue.message].filter(Boolean).join(": "));
  const problem = problemWith(declaration);
  if (problem) refuse(problem);
  const { sql } = declaration;
  try {
    return {
      ...declaration,
      sql: (typeof sql === "string" ? sql : readFileSync(sql, "utf8")).trim().replace(/;$/, ""),
    };
  } catch (error) {
    return refuse(`cannot read its SQL (${messageOf(error)})`);
  }
}

/** What is wrong with these fields, whatever the rows. */
export function problemWith({ kind, x, y, colour, logScale }: ChartFields): string | undefined {
  if (kind !== "table" && !(x && y)) return `a ${kind} chart needs the columns x and y`;
  if (kind === "heatmap" && !colour) return "a heatmap needs colour, the column that shades its cells";
  if (logScale && (kind === "bar" || kind === "table")) return "logScale is for a line, dots or a heatmap";
  return undefined;
}
