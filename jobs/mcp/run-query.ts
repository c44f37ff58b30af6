import { literal } from "../../common/sql-text.js";
import { SCHEMAS, selectView, viewNames } from "../../lake/commit/catalog.js";
import type { CappedResult, Caps } from "../../lake/duckdb/confined.js";
import type { ParsedQuery, Unparsed } from "../../lake/duckdb/parse-query.js";
import { withSuggestions } from "../../lake/read/query-errors.js";
import { verifyReleases } from "../../lake/read/releases.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";
import type { Latest } from "./live-lake.js";
import { FOLDERS } from "./replies.js";
import { vetQuery } from "./vet-query.js";
import type { Ask } from "./workers.js";

export interface Answer extends CappedResult {
  /** Those that the query read. */
  readonly tables: readonly string[];
}

interface Exposed {
  readonly definition: string;
  readonly files: readonly string[];
}

/** These record an imported file with its folder, which is not for a reply. */
const ORIGIN_COLUMNS = ["source_url", "source_row"];

/** Runs an assistant's SQL in a worker that may open the data files of the tables it names, and no other file. */
export async function runQuery(latest: Latest, ask: Ask, sql: string, caps: Caps): Promise<Answer> {
  const tables = vetQuery(await ask<ParsedQuery | Unparsed>({ kind: "parse", sql }), viewNames(latest.snapshot));
  const exposed = await Promise.all(
    tables.map((name) => (name.startsWith("ops.") ? exposeRecords(latest, name) : exposeTable(latest, name))),
  );
  const setUp = [
    ...SCHEMAS.map((schema) => `create schema ${schema}`),
    `set search_path = 'main,${SCHEMAS.join(",")}'`,
    ...exposed.map(({ definition }) => definition),
  ].join(";\n");
  const files = exposed.flatMap((each) => each.files);
  try {
    return { ...(await ask<CappedResult>({ kind: "select", sql, caps, setUp, files })), tables };
  } catch (error) {
    throw await withSuggestions(explainFault(error), latest.snapshot, tables);
  }
}

async function exposeTable({ snapshot, manifest }: Latest, name: string): Promise<Exposed> {
  // Fetches the files, and holds them to their hashes.
  await snapshot.select(name);
  const { columns = {}, files = [] } = (await snapshot.state(name)) ?? {};
  const replacements = ORIGIN_COLUMNS.filter((column) => columns[column]?.type === "VARCHAR").map(
    (column) => `regexp_replace(${column}, 'file://[^"]*/', 'file:') as ${column}`,
  );
  return {
    definition: `create view ${name} as ${replacing(await selectView(snapshot, name, manifest), replacements)}`,
    files: files.map((file) => snapshot.layout.dataFile(name, file.name)),
  };
}

/** The rows are copied, because their files hold more than the tables show. */
async function exposeRecords({ snapshot, release, manifest }: Latest, name: string): Promise<Exposed> {
  if (name === "ops.releases") await verifyReleases(snapshot.layout, release);
  const errors = `[regexp_replace(error, ${literal(FOLDERS)}, '\\1', 'g') for error in errors] as errors`;
  const rows = replacing(await selectView(snapshot, name, manifest), name === "ops.runs" ? [errors] : []);
  return { definition: `create table ${name} as ${rows}`, files: [] };
}

function replacing(rows: string, replacements: readonly string[]): string {
  return replacements.length > 0 ? `select * replace (${replacements.join(", ")}) from (${rows})` : rows;
}
