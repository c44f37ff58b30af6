import type { CallToolResult } from "@modelcontextprotocol/server";
import { csvCell } from "../../common/csv.js";
import { counted, grouped } from "../../common/wording.js";
import type { CappedResult, Caps } from "../../lake/duckdb/confined.js";
import { withAddresses } from "../../lake/store/addresses.js";

/** Some clients refuse a reply of over 25,000 tokens, and a token of numbers is about two bytes. */
export const QUERY_CAPS: Caps = { rows: 500, bytes: 40_000, cellCharacters: 2000 };
const MOST_BYTES = 48_000;
const MOST_ERROR_BYTES = 4000;

/** The folders of an absolute path, after the character that the group keeps. Both JavaScript and DuckDB read it. */
export const FOLDERS = String.raw`(^|[\s"'(\[=])(?:file://|s3:/)?(?:/?[A-Za-z]:)?[/\\](?:[^\s/\\"',;][^\n/\\"',;:]*[/\\]+)+`;

/** A reply leaves this machine, so it says nothing of where the lake or the user's files are. */
export function withoutPaths(text: string, lake: string): string {
  return withAddresses(text).replaceAll(lake, "[lake]").replace(new RegExp(FOLDERS, "g"), "$1");
}

export function textReply(text: string): CallToolResult {
  return { content: [{ type: "text", text: cutTo(MOST_BYTES, text) }] };
}

export function errorReply(text: string): CallToolResult {
  return { ...textReply(cutTo(MOST_ERROR_BYTES, text)), isError: true };
}

/** CSV takes the fewest tokens. */
export function asCsv({ names, rows }: CappedResult): string {
  return [names, ...rows].map((row) => row.map((value) => csvCell(value, true)).join(",")).join("\n");
}

/** How many rows there are, and what the caps left out. */
export function describeExtent({ rows, cutBy, cutCells }: CappedResult): string {
  if (rows.length === 0 && !cutBy) return "0 rows. Check the filters' values, and that the lake holds this data.";
  const caps = { rows: counted(QUERY_CAPS.rows, "row"), bytes: `${grouped(QUERY_CAPS.bytes)} bytes` };
  const extent = cutBy
    ? `Truncated: only the first ${counted(rows.length, "row is", "rows are")} shown, as a reply holds at most ${caps[cutBy]}. Aggregate, filter or select fewer columns, or page with ORDER BY and OFFSET.`
    : `${counted(rows.length, "row")}.`;
  const cells = `${counted(cutCells, "value is", "values are")} truncated to ${grouped(QUERY_CAPS.cellCharacters)} characters.`;
  return cutCells > 0 ? `${extent} ${cells}` : extent;
}

function cutTo(bytes: number, text: string): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return `${Buffer.from(text.slice(0, bytes)).toString("utf8", 0, bytes)}…\nTruncated to ${grouped(bytes)} bytes.`;
}
