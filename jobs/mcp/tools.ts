import type { CallToolResult, McpServer } from "@modelcontextprotocol/server";
import * as z from "zod";
import { duration, grouped } from "../../common/wording.js";
import { viewNames } from "../../lake/commit/catalog.js";
import { describeStale } from "../../lake/read/releases.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";
import { readHealth } from "../../pipelines/upkeep/health.js";
import { CHART_KINDS } from "../../report/define-chart.js";
import { reading } from "../flags/command.js";
import { loadPipeline } from "../steps/load-pipeline.js";
import { describeHeld, findTables } from "./catalogue.js";
import { CHART_CAPS, draw } from "./draw.js";
import { describeFreshness } from "./freshness.js";
import type { Latest, LiveLake } from "./live-lake.js";
import { asCsv, describeExtent, errorReply, QUERY_CAPS, textReply, withoutPaths } from "./replies.js";
import { runQuery } from "./run-query.js";
import { resolveTable } from "./vet-query.js";
import type { Workers } from "./workers.js";

const annotations = { readOnlyHint: true, openWorldHint: false };
const sql = z.string().max(50_000).describe("One SELECT in DuckDB's SQL");
const shortText = z.string().max(200);

export function registerTools(server: McpServer, lake: LiveLake, workers: Workers): void {
  const { settings } = lake;
  const pipeline = async () => (await loadPipeline(settings)).pipeline;
  const answer = (work: (latest: Latest) => Promise<CallToolResult>): Promise<CallToolResult> =>
    lake
      .withLatest(work)
      .catch((error: unknown) => errorReply(withoutPaths(explainFault(error).message, settings.dir)));
  /** Opens a reply with what to know before trusting rows of these tables. */
  const withCautions = ({ release, manifest }: Latest, tables: readonly string[], ...lines: string[]): CallToolResult =>
    textReply(
      [
        ...(manifest.sample ? ["This lake is the fictional sample: none of it really happened."] : []),
        ...describeStale(release, tables).map((stale) => `Warning: ${withoutPaths(stale, settings.dir)}`),
        ...lines,
      ].join("\n"),
    );

  server.registerTool(
    "find_tables",
    {
      title: "Find tables",
      description:
        "Search the lake's tables by name, description and columns. Without words it gives the guide: the main tables, how they join and the traps. Start there unless you have read this server's instructions to their end.",
      inputSchema: z.object({ words: shortText.default("").describe("A keyword or two") }),
      annotations,
    },
    ({ words }) =>
      answer(async (latest) => withCautions(latest, [], await findTables(latest, await pipeline(), words))),
  );

  server.registerTool(
    "describe_table",
    {
      title: "Describe a table",
      description: "What a row of a table stands for, its caveats, and each column's type and meaning.",
      inputSchema: z.object({ table: shortText.describe("Its name, with or without its layer") }),
      annotations,
    },
    ({ table }) =>
      answer(async (latest) => {
        const name = resolveTable(table.trim(), viewNames(latest.snapshot));
        return withCautions(latest, [name], await describeHeld(latest, await pipeline(), name));
      }),
  );

  server.registerTool(
    "query",
    {
      title: "Query the lake",
      description: `Run one SELECT on the lake's tables and get CSV, in which an empty field is null. It cannot write, or read files, addresses or settings. A reply holds at most ${QUERY_CAPS.rows} rows and a query has ${duration(workers.limits.timeoutMs)}, so aggregate in SQL.`,
      inputSchema: z.object({ sql }),
      annotations,
    },
    ({ sql }, { mcpReq }) =>
      answer(async (latest) => {
        const result = await workers.use(mcpReq.signal, (ask) => runQuery(latest, ask, sql, QUERY_CAPS));
        const extent = `${describeExtent(result)} Release ${latest.release.release}.`;
        return withCautions(latest, result.tables, asCsv(result), "", extent);
      }),
  );

  server.registerTool(
    "chart",
    {
      title: "Draw a chart",
      description: `Draw the rows of one SELECT as a PNG. Select only the two or three columns to draw, in at most ${grouped(CHART_CAPS.rows)} rows. What you leave out is chosen to suit them. Categories keep the order of the rows.`,
      inputSchema: z.object({
        sql,
        kind: z.enum(CHART_KINDS).optional(),
        x: shortText.optional().describe("The column along the bottom"),
        y: shortText.optional().describe("The column up the side. Bars lie flat when it holds text"),
        colour: shortText.optional().describe("The column that splits rows into series, or shades a heatmap"),
        title: shortText.optional(),
        description: shortText.optional().describe("A line under the title"),
        logScale: z.boolean().optional(),
      }),
      annotations,
    },
    ({ sql, ...fields }, { mcpReq }) =>
      answer(async (latest) => {
        const result = await workers.use(mcpReq.signal, (ask) => runQuery(latest, ask, sql, CHART_CAPS));
        const { png, notes } = await draw(settings, await pipeline(), { ...result, sql }, fields);
        const { content } = withCautions(latest, result.tables, ...notes);
        return { content: [{ type: "image", mimeType: "image/png", data: png.toString("base64") }, ...content] };
      }),
  );

  server.registerTool(
    "status",
    {
      title: "Freshness and doubts",
      description:
        "How current the lake is: its newest data, what it lacks, stale tables, and the standing doubts about its sources.",
      inputSchema: z.object({}),
      annotations,
    },
    () =>
      answer(async (latest) => {
        const declared = await pipeline();
        const health = await reading(settings, (reader) => readHealth(reader, declared));
        return withCautions(latest, [], withoutPaths(describeFreshness(health), settings.dir));
      }),
  );
}
