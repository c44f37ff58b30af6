import { allOf } from "../../common/promises.js";
import { literal } from "../../common/sql-text.js";
import { LAYERS } from "../../common/table-names.js";
import { selectView, viewNames } from "../../lake/commit/catalog.js";
import type { CappedResult, Caps } from "../../lake/duckdb/confined.js";
import type { ParsedQuery, Unparsed } from "../../lake/duckdb/parse-query.js";
import { withSuggestions } from "../../lake/read/query-errors.js";
import { verifyReleases } from "../../lake/read/releases.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";
import type { Latest } from "./live-lake.js";
import { FOLDERS } from "./replies.js";
import { vetQuery } from "./vet-query.js";
import type { Ask } from "./workers.js";

export interface Answer extends CappedResult {
  /** Those that the query read. */
  readonly tables: readonly string[];
}

/** These record an imported file with its folder, which is not for a reply. */
const ORIGIN_COLUMNS = ["source_url", "source_row"];

/** Runs an assistant's SQL in a worker that may open the data files of the release's tables, and no other file. */
export async function runQuery(latest: Latest, ask: Ask, sql: string, caps: Caps): Promise<Answer> {
  const { snapshot, id: releaseId } = latest;
  const tables = vetQuery(await ask<ParsedQuery | Unparsed>({ kind: "parse", sql }), viewNames(snapshot));
  const [records, stored] = [tables.filter(isRecord), tables.filter((name) => !isRecord(name))];
  const files = (await allOf(stored.map((name) => checkedFiles(snapshot, name)))).flat();
  const views = await allOf(stored.map((name) => viewOf(latest, name)));
  const copies = await allOf(records.map((name) => copyOf(latest, name)));
  try {
    const request = { kind: "select", sql, caps, releaseId, schemas: LAYERS, copies, views, files } as const;
    return { ...(await ask<CappedResult>(request)), tables };
  } catch (error) {
    throw await withSuggestions(explainFault(error), snapshot, tables);
  }
}

function isRecord(table: string): boolean {
  return table.startsWith("ops.");
}

/** Fetches a table's files and holds them to their hashes. */
async function checkedFiles(snapshot: Snapshot, name: string): Promise<string[]> {
  await snapshot.select(name);
  return (await snapshot.state(name))?.files.map((file) => snapshot.layout.dataFile(name, file.name)) ?? [];
}

async function viewOf({ snapshot, manifest }: Latest, name: string): Promise<string> {
  const { columns = {} } = (await snapshot.state(name)) ?? {};
  const replacements = ORIGIN_COLUMNS.filter((column) => columns[column]?.type === "VARCHAR").map(
    (column) => `regexp_replace(${column}, 'file://[^"]*/', 'file:') as ${column}`,
  );
  return `create or replace view ${name} as ${replacing(await selectView(snapshot, name, manifest), replacements)}`;
}

/** The files of these records hold more than their tables show, so the query gets a copy of the rows. */
async function copyOf({ snapshot, release, manifest }: Latest, name: string): Promise<string> {
  if (name === "ops.releases") await verifyReleases(snapshot.layout, release);
  const errors = `[regexp_replace(error, ${literal(FOLDERS)}, '\\1', 'g') for error in errors] as errors`;
  return `create table ${name} as ${replacing(await selectView(snapshot, name, manifest), name === "ops.runs" ? [errors] : [])}`;
}

function replacing(rows: string, replacements: readonly string[]): string {
  return replacements.length > 0 ? `select * replace (${replacements.join(", ")}) from (${rows})` : rows;
}
