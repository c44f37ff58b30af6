import { extname } from "node:path";
import { UsageError } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import { literal } from "../../common/sql-text.js";
import { byLayer } from "../../common/table-names.js";
import { formatTable } from "../../common/text-table.js";
import { counted, printable } from "../../common/wording.js";
import { OPS_TABLE_NAMES } from "../../lake/ops-log.js";
import { type Change, type Pairs, pairRows } from "../../lake/read/changes/pair-rows.js";
import { only, selectChanges, selectOnlyIn } from "../../lake/read/changes/select-changes.js";
import { summariseChanges } from "../../lake/read/changes/summarise-changes.js";
import { describeReshaping, tablesThatDiffer, versionsOf } from "../../lake/read/changes/table-versions.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { type Release, tablesOf } from "../../lake/read/releases.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { findNearestTable, tablesNamed } from "../../pipelines/define/find-table.js";
import { print } from "../flags/command.js";
import { answer, type OutputOptions, warnIfStale } from "./query.js";
import { show } from "./show.js";

export interface Comparison {
  readonly reader: LakeReader;
  readonly from: Snapshot;
  readonly to: Snapshot;
  /** A lake does not store its tables' keys. */
  keyOf(table: string): readonly string[];
}

const MOST_COLUMNS = 2;
const SUMMARY = JSON.stringify([
  { table: "VARCHAR", added: "BIGINT", removed: "BIGINT", changed: "BIGINT", columns: "VARCHAR[]", note: "VARCHAR" },
]);

/** A line for each table whose rows or columns differ. */
export async function showSummary(comparison: Comparison, options: OutputOptions): Promise<void> {
  const { reader, from, to, keyOf } = comparison;
  const tables = tablesIn(comparison);
  const versions = await allOf(tablesThatDiffer(from, to, tables).map((table) => versionsOf(from, to, table)));
  const summaries = await summariseChanges(reader.db, versions, keyOf);
  const rows = summaries.filter(({ added, removed, changed, note }) => added + removed + changed > 0 || note);
  // A stale table kept its rows, so it would seem that nothing had changed them.
  warnIfStale(to.release, tables);
  if (!isForReading(options)) {
    const sql = `select unnest(from_json(${literal(JSON.stringify(rows))}, ${literal(SUMMARY)}), recursive := true)`;
    return answer(reader, sql, options);
  }
  if (rows.length === 0) return print(heading(comparison), "No rows differ.");
  const lines = rows.map(({ columns, note, ...counts }) => ({
    ...counts,
    what: [firstFew(columns), note].filter(Boolean).join("; "),
  }));
  print(heading(comparison), "", formatTable(lines), "", "Add a table's name to the command to see its rows.");
}

export async function showTable(comparison: Comparison, given: string, options: OutputOptions): Promise<void> {
  const { reader, from, to, keyOf } = comparison;
  const table = findChangeable(comparison, given);
  const versions = await versionsOf(from, to, table);
  const pairs = await pairRows(reader.db, versions, keyOf(table));
  warnIfStale(to.release, [table]);
  if (isForReading(options)) {
    const reshaping = describeReshaping(versions);
    print(heading(comparison), ...(reshaping ? [`${table}: ${reshaping}.`] : []));
    return showInSections(reader, table, pairs);
  }
  const isParquet = extname(options.output ?? "").toLowerCase() === ".parquet";
  await answer(reader, selectChanges(pairs, isParquet ? "json" : "variant"), options);
}

/** Whole rows are too wide to read in one column, so they get tables of their own. */
async function showInSections(reader: LakeReader, table: string, pairs: Pairs): Promise<void> {
  await reader.db.run(`create temp table "#pairs" as ${pairs.sql}`);
  const kept = { ...pairs, sql: 'from "#pairs"' };
  const found = await reader.db.rows<{ change: Change; rows: number }>(
    `select change, sum(copies) as rows from (${kept.sql}) group by change`,
  );
  const sections = {
    changed: `select * exclude (change) from (${selectChanges(only(kept, "changed"), "variant")})`,
    removed: selectOnlyIn(kept, "before"),
    added: selectOnlyIn(kept, "after"),
  };
  if (found.length === 0) print(`No rows of ${table} differ.`);
  if (found.length > 1 && pairs.key.length === 0) print("With no key, a changed row is one removed and one added.");
  for (const [change, sql] of Object.entries(sections)) {
    const rows = found.find((each) => each.change === change)?.rows;
    if (!rows) continue;
    print("", `${counted(rows, "row")} ${change} in ${table}:`);
    await show(reader, sql, {});
  }
}

/** Those of either release, Gold first. */
function tablesIn({ from, to }: Comparison): string[] {
  return byLayer([...new Set([...tablesOf(from.release), ...tablesOf(to.release)])].sort());
}

function findChangeable(comparison: Comparison, given: string): string {
  const tables = tablesIn(comparison).map((name) => ({ name }));
  const logs = OPS_TABLE_NAMES.map((name) => ({ name: `ops.${name}` }));
  const [found] = tablesNamed([...tables, ...logs], given);
  if (found && logs.includes(found)) {
    throw new UsageError(`${found.name} is a log, and no part of a release. Read it with \`f1lake sql\`.`);
  }
  return findNearestTable(tables, given).name;
}

/** Other formats and files hold only rows. */
function isForReading({ format = "table", output = "-" }: OutputOptions): boolean {
  return format === "table" && output === "-";
}

function firstFew(columns: readonly string[]): string {
  const rest = columns.length - MOST_COLUMNS;
  return rest > 1 ? `${columns.slice(0, MOST_COLUMNS).join(", ")} and ${rest} more` : columns.join(", ");
}

function heading({ from, to }: Comparison): string {
  const describe = (release: Release | undefined): string =>
    release
      ? `release ${release.release} (${printable(release.command)}, ${release.published_at.slice(0, 16)}Z)`
      : "an empty lake";
  return `From ${describe(from.release)} to ${describe(to.release)}.`;
}
